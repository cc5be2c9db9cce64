// A reference's colour as display bytes, so that tone mapping is paid once per reference and not once per view.

#include "../common/dither.glsl"

uniform sampler2D source;
// Where in the target the view begins.
uniform vec2 corner;

out vec4 color;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy - corner);
  color = dithered(displayColor(texelFetch(source, pixel, 0)), source, pixel);
}
