// 1 where a reference that has just been drawn differs from the one that is kept.

#include "../common/dither.glsl"

uniform sampler2D source;
uniform sampler2DArray colorMap;
uniform int layer;
// Whether references are kept as display bytes.
uniform bool direct;

out vec4 changed;

void main() {
  ivec2 texel = ivec2(gl_FragCoord.xy);
  vec4 now = texelFetch(source, texel, 0);
  vec4 gap = abs((direct ? dithered(displayColor(now), source, texel) : now) - texelFetch(colorMap, ivec3(texel, layer), 0));
  // A byte is up to half a level from what it was rounded from.
  changed = vec4(any(greaterThan(gap, vec4(direct ? 0.51 / 255.0 : 0.0))));
}
