// The procedural sky, unblurred and relative to its mean radiance.
#include "./step.glsl"
#include "./sky.glsl"

void main() {
  color = vec4(min(skyAt(directionAt(vec2(0.0))).rgb / sky.harmonics[0].rgb, 8192.0), 1.0);
}
