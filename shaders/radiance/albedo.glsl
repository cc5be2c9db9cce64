// The directional albedo of one lobe. Its texels crowd at both ends of n·v: Fresnel changes fastest at the rim,
// and a measured material can have a peak where it is seen head-on. `lobeAlbedo` holds the inverse.
#define EVERY_LOBE
#include "./sample-lobe.glsl"

out vec4 albedoTexel;

void main() {
  float u = (gl_FragCoord.x - 0.5) / float(ALBEDO_WIDTH - 1);
  float nv = max(u * u / (u * u + square(1.0 - u)), 1e-3);
  vec3 v = vec3(sqrt(1.0 - nv * nv), 0.0, nv);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < lobeSamples; i++) {
    vec4 light = sampleLobe(i, v);
    if (light.z > 0.0) sum += finite(lobeValue(light.xyz, v, vec3(0.0, 0.0, 1.0)) * light.z * light.w);
  }
  albedoTexel = vec4(finite(sum), 1.0);
}
