// A reference's colour. With DIRECT it becomes display bytes, so that tone mapping is paid once per reference and not once
// per view. With MARKED, only the texels that have changed are written.

#include "../common/dither.glsl"

uniform sampler2D source;
// Where in the target the view begins.
uniform vec2 corner;
uniform sampler2DArray changedMap;
uniform int layer;

out vec4 color;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy - corner);
  color = texelFetch(source, pixel, 0);
#ifdef DIRECT
  color = dithered(displayColor(color), source, pixel);
#endif
#ifdef MARKED
  if (texelFetch(changedMap, ivec3(pixel, layer), 0).x == 0.0) discard;
#endif
}
