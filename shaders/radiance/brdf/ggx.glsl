// The metal-roughness BRDF of the glTF 2.0 specification, appendix B.
#include "microfacet.glsl"

vec3 diffuseLobe(vec3 l, vec3 v, vec3 n) {
  return baseColor * ((1.0 - metallic) * 0.96 * (1.0 - grazingShare(halfwayCosine(l, v))) / PI);
}

vec3 glossyLobe(vec3 l, vec3 v, vec3 n) {
  vec3 headOn = mix(vec3(0.04), baseColor, metallic);
  return mix(headOn, vec3(1.0), grazingShare(halfwayCosine(l, v))) * microfacetLobe(l, v, n, roughness);
}
