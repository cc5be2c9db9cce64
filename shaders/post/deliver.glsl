// Turns a finished picture into a material's texture: top row first, straight alpha, sRGB encoded by the target.

#include "../common/color.glsl"

uniform sampler2D source;

in vec2 uv;
out vec4 color;

void main() {
  vec4 shown = textureLod(source, vec2(uv.x, 1.0 - uv.y), 0.0);
  color = vec4(linearFromSrgb(shown.rgb / max(shown.a, 1e-6)), shown.a);
}
