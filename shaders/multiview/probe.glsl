// A coarse grid of a view's parallax, for the CPU: in widths of the picture, as 16 bits in red and green.

#include "./parallax.glsl"

uniform sampler2D depth;

in vec2 uv;
out vec4 bytes;

void main() {
  float widths = parallaxFromDepth(textureLod(depth, uv, 0.0).xxxx).x / float(textureSize(depth, 0).x);
  int value = clamp(int(widths * float(STEPS_PER_WIDTH) + 32768.0), 0, 65535);
  bytes = vec4(value >> 8, value & 255, 0, 0) / 255.0;
}
