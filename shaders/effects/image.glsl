// Reads a quad's image from its sheet. The mip level is chosen here, and the taps are kept inside the quad's cell, so
// that neither the next frame of a flipbook nor a neighbour in the atlas bleeds in.

uniform sampler2D SHEETS;
uniform int firstSheet;

#define READ(index, sheet) if (unit == index) return textureLod(sheet, texel / vec2(textureSize(sheet, 0)), level);

// Premultiplied. `footprint` holds the texels that a pixel spans, along each of its axes.
vec4 imageAt(int style, mat2 footprint) {
  float across = length(footprint[0]), down = length(footprint[1]);
  // At a slant, a level that is up to twice too sharp looks better than one that is blurred both ways.
  float level = clamp(log2(max(max(min(across, down), 0.5 * max(across, down)), 1.0)), 0.0, quadStyle.w);
  vec2 texel = (style & STYLE_NEAREST) != 0 ? floor(quadPoint.xy) + 0.5 : quadPoint.xy;
  vec2 inset = min(vec2(0.5 * exp2(ceil(level - 0.01))), 0.5 * (quadCell.zw - quadCell.xy));
  texel = min(max(texel, quadCell.xy + inset), quadCell.zw - inset);
  int unit = int(quadStyle.z + 0.5) - firstSheet;
  READ_SHEETS
  // While the program for more sheets links, the images on them are left out.
  return vec4(0.0);
}
