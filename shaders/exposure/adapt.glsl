// Moves the exposure, in stops, a step towards that which shows the patches' mean as middle grey.
uniform sampler2D patches;
uniform usampler2D previous;
// The least and the most stops.
uniform vec2 range;
uniform float greyStops, share;
out uvec4 bits;

void main() {
  vec2 sum = vec2(0.0);
  for (int i = 0; i < PATCHES * PATCHES; i++) sum += texelFetch(patches, ivec2(i % PATCHES, i / PATCHES), 0).xy;
  float before = uintBitsToFloat(texelFetch(previous, ivec2(0), 0).r);
  float wanted = clamp(sum.y > 0.01 ? greyStops - sum.x / sum.y : before, range.x, range.y);
  bits = uvec4(floatBitsToUint(mix(before, wanted, share)));
}
