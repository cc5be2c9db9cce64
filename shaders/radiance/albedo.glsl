// The directional albedo of one lobe. Its texels' centres run from 0 to 1 in the square root of n·v.
#define EVERY_LOBE
#include "./sample-lobe.glsl"

out vec4 albedoTexel;

void main() {
  float nv = max(square((gl_FragCoord.x - 0.5) / float(ALBEDO_WIDTH - 1)), 1e-3);
  vec3 v = vec3(sqrt(1.0 - nv * nv), 0.0, nv);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < lobeSamples; i++) {
    vec4 light = sampleLobe(i, v);
    if (light.z > 0.0) sum += finite(lobeValue(light.xyz, v, vec3(0.0, 0.0, 1.0)) * light.z * light.w);
  }
  albedoTexel = vec4(finite(sum), 1.0);
}
