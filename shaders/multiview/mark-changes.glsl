// Compares a reference that has just been drawn with the one that is kept. Red is 1 where its colour has changed enough
// to see. Green is 1 there too, and where its depth has changed.

#include "../common/math.glsl"
#include "./parallax.glsl"

uniform sampler2D source;
uniform sampler2D depth;
uniform sampler2DArray colorMap;
uniform sampler2DArray exactMap;
uniform int layer;
// Whether references are kept as display bytes.
uniform bool direct;
uniform float exposure;

out vec4 marks;

// A change that is smaller than the error of synthesis is left until it has added up. That error is about a display level
// on a plain surface, and grows with the contrast along the row, which also hides the change.
const float UNSEEN = 1.25 / 255.0, MOST_UNSEEN = 8.0 / 255.0;

float brightnessAt(ivec2 texel, int right) {
  vec3 light = texelFetch(source, ivec2(clamp(texel.x + right, 0, textureSize(source, 0).x - 1), texel.y), 0).rgb;
  return sqrt(saturate(maxOf(light) * exposure));
}

void main() {
  ivec2 texel = ivec2(gl_FragCoord.xy);
  vec4 now = texelFetch(source, texel, 0), kept = texelFetch(colorMap, ivec3(texel, layer), 0);
  vec4 steps = abs(vec4(brightnessAt(texel, -2), brightnessAt(texel, -1), brightnessAt(texel, 1), brightnessAt(texel, 2)) - brightnessAt(texel, 0));
  float unseen = min(UNSEEN + 0.15 * max(maxOf(steps.xyz), steps.w), MOST_UNSEEN);
  bool changed = any(greaterThan(abs(displayColor(now) - (direct ? kept : displayColor(kept))), vec4(unseen)));
  // Light above white all looks alike, but not its glow.
  changed = changed || (!direct && maxOf(max(now.rgb, kept.rgb)) * exposure > 1.0 && maxOf(abs(now.rgb - kept.rgb)) > 0.02 * maxOf(kept.rgb));
  float before = dot(texelFetch(exactMap, ivec3(texel.x >> 2, texel.y, layer), 0), vec4(equal(ivec4(texel.x & 3), ivec4(0, 1, 2, 3))));
  float moved = abs(parallaxFromDepth(texelFetch(depth, texel, 0).xxxx).x - before);
  // The kept parallax may be a half float.
  marks = vec4(changed, changed || moved > 0.01 + 0.002 * abs(before), 0.0, 0.0);
}
