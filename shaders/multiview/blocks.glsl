// The nearest and the farthest parallax in each block of a reference.

uniform sampler2DArray parallaxMap;
uniform int layer;

out vec4 range;

void main() {
  const int QUADS = BLOCK_WIDTH / 4;
  ivec2 corner = ivec2(gl_FragCoord.xy) * ivec2(QUADS, BLOCK_HEIGHT);
  ivec2 last = textureSize(parallaxMap, 0).xy - 1;
  vec4 high = vec4(-1e9), low = vec4(1e9);
  for (int i = 0; i < QUADS * BLOCK_HEIGHT; i++) {
    vec4 parallax = texelFetch(parallaxMap, ivec3(min(corner + ivec2(i % QUADS, i / QUADS), last), layer), 0);
    high = max(high, parallax);
    low = min(low, parallax);
  }
  range = vec4(max(max(high.x, high.y), max(high.z, high.w)), min(min(low.x, low.y), min(low.z, low.w)), 0.0, 0.0);
}
