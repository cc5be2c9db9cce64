// Widens nearer surfaces by a texel at their outlines. An anti-aliased edge texel has one sample's depth but both
// surfaces' colour: left on the background, it would stay behind as a ghost of the outline.

uniform sampler2DArray exactMap;
uniform sampler2DArray colorMap;
uniform int layer;
// The least steps in parallax that count as an outline, along the row and across it.
uniform vec2 leastJump;

layout(location = 0) out vec4 widened;
// The nearer of each texel and the next: what a filtered colour between the two can hold.
layout(location = 1) out vec4 spans;

vec4 quadAt(int right, int up) {
  ivec2 quad = clamp(ivec2(gl_FragCoord.xy) + ivec2(right, up), ivec2(0), textureSize(exactMap, 0).xy - 1);
  return texelFetch(exactMap, ivec3(quad, layer), 0);
}

vec4 colorAt(int right, int up) {
  ivec2 texel = ivec2(gl_FragCoord.xy) * ivec2(4, 1) + ivec2(right, up);
  return texelFetch(colorMap, ivec3(clamp(texel, ivec2(0), textureSize(colorMap, 0).xy - 1), layer), 0);
}

// Whether a texel holds some of the colour of the nearer surface above or below it, and is not just like its other neighbour.
bool isMixed(int right, bool nearerAbove) {
  vec4 behind = colorAt(right, nearerAbove ? -1 : 1);
  vec4 towards = colorAt(right, nearerAbove ? 1 : -1) - behind;
  return dot(colorAt(right, 0) - behind, towards) >= 0.06 * dot(towards, towards);
}

// `first` is the column of the quad's first texel, from this fragment's own.
vec4 widen(vec4 own, vec4 beside, vec4 below, vec4 above, int first, int count) {
  vec4 across = max(below, above);
  // A floor that is seen at a grazing angle steps as far from each row to the next. An outline does so on one side only.
  vec4 jumps = step(leastJump.yyyy, across - own - max(own - min(below, above), 0.0));
  for (int i = 0; i < count; i++) if (jumps[i] > 0.0 && !isMixed(first + i, above[i] > below[i])) jumps[i] = 0.0;
  return max(mix(own, beside, vec4(greaterThan(beside, own + leastJump.x))), mix(own, across, jumps));
}

void main() {
  vec4 own = quadAt(0, 0);
  float left = gl_FragCoord.x > 1.0 ? quadAt(-1, 0).w : own.x;
  bool last = int(gl_FragCoord.x) == textureSize(exactMap, 0).x - 1;
  vec4 right = last ? own.wwww : quadAt(1, 0);
  widened = widen(own, max(vec4(left, own.xyz), vec4(own.yzw, right.x)), quadAt(0, -1), quadAt(0, 1), 0, 4);
  float next = widen(right, max(own.wwww, right.yyyy), quadAt(1, -1), quadAt(1, 1), 4, 1).x;
  spans = max(widened, vec4(widened.yzw, last ? widened.w : next));
}
