// The fibre distribution of Estevez and Kulla, with the visibility of Neubelt and Pettineo, over a matt base.
#include "lambert.glsl"

vec3 glossyLobe(vec3 l, vec3 v, vec3 n) {
  float exponent = 1.0 / (roughness * roughness);
  float nl = dot(n, l);
  float nv = dot(n, v);
  float sine = max(length(cross(n, normalize(l + v))), 1e-4);
  return sheenColor * ((2.0 + exponent) * pow(sine, exponent) / (8.0 * PI * max(nl + nv - nl * nv, 1e-4)));
}
