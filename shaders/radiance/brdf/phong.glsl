// Phong's model with the normalisation of Lafortune and Willems.
#include "lambert.glsl"

vec3 glossyLobe(vec3 l, vec3 v, vec3 n) {
  return specularColor * (shininess + 2.0) / (2.0 * PI) * pow(clamp(dot(reflect(-v, n), l), 1e-6, 1.0), shininess);
}
