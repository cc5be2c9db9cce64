// The view's depth at a quarter of its size, in the form whose mean gives the mean blur: see transmission.glsl.
#include "../common/view-position.glsl"

uniform sampler2D source;
in vec2 uv;
out vec4 color;

void main() {
  float sum = 0.0;
  for (int i = 0; i < 4; i++) {
    vec2 pixel = clamp(uv * view.size + 2.0 * vec2(i & 1, i >> 1) - 1.0, vec2(0.0), view.size - 1.0);
    float depth = -viewPositionAt(source, ivec2(pixel)).z;
    sum += view.eye.w > 0.0 ? 1.0 / depth : depth;
  }
  color = vec4(clamp(0.25 * sum, -6e4, 6e4));
}
