// Reads the atlas: its table, and the decals' images. See systems/decals/layout.ts.

uniform sampler2D decalAtlas;

vec4 decalTexel(int index) {
  return texelFetch(decalAtlas, ivec2(index & (DECAL_TABLE_SIDE - 1), index >> 8), 0);
}

// Premultiplied. `unit` runs from the decal's top left, and `across` and `down` are a pixel's steps in it. The taps are
// placed here, and kept inside the image, because the hardware's own would reach into the atlas's other blocks.
vec4 decalImage(int record, vec2 unit, vec2 across, vec2 down) {
  const float MOST_TAPS = 4.0;
  vec4 image = decalTexel(record + 7);
  if (image.z == 0.0) return vec4(1.0);
  vec4 region = decalTexel(record + 8);
  vec2 sampling = decalTexel(record + 9).xy;
  vec2 texels = max(abs(region.zw) * image.zw, 1e-3);
  vec2 spans = vec2(length(across * texels), length(down * texels));
  float longer = max(spans.x, spans.y);
  float taps = clamp(floor(longer / max(min(spans.x, spans.y), 1.0) + 0.5), 1.0, MOST_TAPS);
  float level = log2(clamp(longer / taps, 1.0, sampling.x));
  float inset = 0.5 * exp2(ceil(level - 0.01));
  vec2 margin = min(inset / texels, 0.5);
  vec2 stride = (spans.x > spans.y ? across : down) / taps;
  vec2 atlasSize = vec2(textureSize(decalAtlas, 0));
  vec4 sum = vec4(0.0);
  for (float tap = 0.5 - 0.5 * taps; tap < 0.5 * taps; tap++) {
    vec2 texel = fract(region.xy + region.zw * clamp(unit + tap * stride, margin, 1.0 - margin)) * image.zw;
    if (sampling.y > 0.0 && level == 0.0) texel = floor(texel) + 0.5;
    sum += textureLod(decalAtlas, (image.xy + min(max(texel, inset), sampling.x - inset)) / atlasSize, level);
  }
  return sum / taps;
}
