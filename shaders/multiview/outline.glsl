// Widens nearer surfaces by a texel at their outlines. An anti-aliased edge texel has one sample's depth but both
// surfaces' colour: left on the background, it would stay behind as a ghost of the outline.

uniform sampler2DArray exactMap;
uniform int layer;
// The least steps in parallax that count as an outline, along the row and across it.
uniform vec2 leastJump;

out vec4 widened;

void main() {
  ivec2 quad = ivec2(gl_FragCoord.xy);
  ivec2 last = textureSize(exactMap, 0).xy - 1;
  vec4 own = texelFetch(exactMap, ivec3(quad, layer), 0);
  float left = texelFetch(exactMap, ivec3(max(quad.x - 1, 0), quad.y, layer), 0).w;
  float right = texelFetch(exactMap, ivec3(min(quad.x + 1, last.x), quad.y, layer), 0).x;
  vec4 beside = max(vec4(quad.x > 0 ? left : own.x, own.xyz), vec4(own.yzw, quad.x < last.x ? right : own.w));
  vec4 across = max(
    texelFetch(exactMap, ivec3(quad.x, max(quad.y - 1, 0), layer), 0),
    texelFetch(exactMap, ivec3(quad.x, min(quad.y + 1, last.y), layer), 0));
  widened = max(
    mix(own, beside, greaterThan(beside, own + leastJump.x)),
    mix(own, across, greaterThan(across, own + leastJump.y)));
}
