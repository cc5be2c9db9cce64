// A cube face of the procedural sky, relative to its mean radiance.
#include "face.glsl"
#include "sky.glsl"

void main() {
  color = vec4(min(skyAt(directionAt(vec2(0.0))).rgb / sky.mean, 8192.0), 1.0);
}
