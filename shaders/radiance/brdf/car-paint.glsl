// Three layers: a clear coat, GGX metal flakes, and matt pigment between the flakes.
#include "microfacet.glsl"

float throughCoat(vec3 l, vec3 v, vec3 n) {
  return 0.96 * 0.96 * (1.0 - grazingShare(dot(n, l))) * (1.0 - grazingShare(dot(n, v)));
}

vec3 diffuseLobe(vec3 l, vec3 v, vec3 n) {
  return baseColor * ((1.0 - flakes) * throughCoat(l, v, n) / PI);
}

vec3 glossyLobe(vec3 l, vec3 v, vec3 n) {
  return flakeColor * (flakes * throughCoat(l, v, n) * microfacetLobe(l, v, n, roughness));
}

vec3 coatLobe(vec3 l, vec3 v, vec3 n) {
  return vec3(mix(0.04, 1.0, grazingShare(halfwayCosine(l, v))) * microfacetLobe(l, v, n, coatRoughness));
}
