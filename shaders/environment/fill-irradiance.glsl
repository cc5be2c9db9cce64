// The procedural sky's irradiance over pi, relative to its mean radiance. See harmonics.ts.
#include "./step.glsl"

void main() {
  vec3 n = directionAt(vec2(0.0));
  float terms[9] = float[](1.0, n.x, n.y, n.z, n.x * n.y, n.y * n.z, n.z * n.x, n.x * n.x - n.z * n.z, 3.0 * n.y * n.y - 1.0);
  vec3 sum = vec3(0.0);
  for (int i = 0; i < 9; i++) sum += sky.harmonics[i].rgb * terms[i];
  color = vec4(max(sum, 0.0) / sky.harmonics[0].rgb, 1.0);
}
