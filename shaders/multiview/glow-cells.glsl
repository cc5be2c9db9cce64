// Per cell of a coarse grid over a reference's view: how much in it glows, and the mean parallax of that.

#include "../common/math.glsl"

// The view with its blended things, and the reference without them.
uniform sampler2D source;
uniform sampler2DArray colorMap;
uniform sampler2DArray parallaxMap;
uniform int layer;
uniform int margin;
uniform float threshold;
// The parallax of the blended things: a map if they are kept as a layer, or else one value.
uniform bool layered;
uniform sampler2DArray blendedMap;
uniform float blendedParallax;

out vec4 cell;

float excess(vec4 light) {
  return clamp(maxOf(light.rgb) - 0.75 * threshold, 0.0, 64.0 * max(threshold, 1.0));
}

float nearerOfPair(sampler2DArray map, ivec2 texel) {
  vec4 quad = texelFetch(map, ivec3(texel.x >> 2, texel.y, layer), 0);
  vec2 pair = (texel.x & 2) == 0 ? quad.xy : quad.zw;
  return max(pair.x, pair.y);
}

void main() {
  ivec2 size = textureSize(source, 0);
  // In steps of two pixels, each read with one filtered tap.
  ivec2 first = ivec2(gl_FragCoord.xy) * size / (2 * CELLS);
  ivec2 count = max((ivec2(gl_FragCoord.xy) + 1) * size / (2 * CELLS) - first, 1);
  vec2 texelSize = 1.0 / vec2(textureSize(colorMap, 0).xy);
  vec2 sum = vec2(0.0);
  for (int i = 0; i < count.x * count.y; i++) {
    ivec2 pixel = 2 * (first + ivec2(i % count.x, i / count.x));
    ivec2 texel = pixel + ivec2(margin, 0);
    float whole = excess(textureLod(source, vec2(pixel + 1) / vec2(size), 0.0));
    float opaque = min(excess(textureLod(colorMap, vec3(vec2(texel + 1) * texelSize, layer), 0.0)), whole);
    float blended = layered ? nearerOfPair(blendedMap, texel) : blendedParallax;
    sum += vec2(whole, opaque * nearerOfPair(parallaxMap, texel) + (whole - opaque) * blended);
  }
  cell = vec4(min(sum.x / float(count.x * count.y), 6e4), sum.y / max(sum.x, 1e-9) / float(size.x), 0.0, 0.0);
}
