// A glyph's coverage from its signed distance field (Green, 2007), with four taps in a pixel to keep small text steady.

#include "./quad-varyings.glsl"

uniform sampler2D glyphAtlas;

float glyphCoverage(mat2 footprint) {
  float range = quadExtra.x, outline = quadExtra.y, fillAlpha = quadExtra.z;
  // The ramp must end inside the field, or distant glyphs would show as boxes.
  float ramp = clamp(0.2 * (length(footprint[0]) + length(footprint[1])), 1e-3, 6.0);
  vec2 texelSize = 1.0 / vec2(textureSize(glyphAtlas, 0));
  vec2 tap = vec2(0.125, 0.375);
  vec4 inside;
  for (int i = 0; i < 4; i++) {
    vec2 texel = min(max(quadPoint.xy + footprint * tap, quadCell.xy + 0.5), quadCell.zw - 0.5);
    inside[i] = (textureLod(glyphAtlas, texel * texelSize, 0.0).r - (1.0 - float(INSIDE_SHARE))) * range - float(INK_SPREAD);
    tap = vec2(-tap.y, tap.x);
  }
  float fill = dot(clamp(0.5 + inside / ramp, 0.0, 1.0), vec4(0.25));
  if (outline <= 0.0) return fill;
  // The fill is drawn over the outline. This leaves the outline just the rest of the pixel, at any alpha.
  float whole = dot(clamp(0.5 + (inside + outline) / ramp, 0.0, 1.0), vec4(0.25));
  return min((whole - fill + 1e-3 * whole) / (1.001 - fill * fillAlpha), 1.0);
}
