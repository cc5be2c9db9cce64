// A panorama, unblurred. With four samples, a small light counts the same wherever it falls.
#include "./step.glsl"
#include "./panorama.glsl"

void main() {
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 4; i++) sum += panoramaAt(directionAt(vec2(i & 1, i >> 1) * 0.5 - 0.25));
  color = vec4(0.25 * sum, 1.0);
}
