// The nearest and the farthest parallax that the rays of a block of pixels can meet in a reference, or pass behind.

uniform sampler2D blockMap;
// The least and the greatest shift with which the reference is searched, with 0 between them.
uniform vec2 shifts;

out vec4 bounds;

void main() {
  ivec2 own = ivec2(gl_FragCoord.xy);
  int blocks = textureSize(blockMap, 0).x;
  vec2 range = texelFetch(blockMap, own, 0).xy;
  // From each end of the row inwards: once a block is within reach, the rays also cross all that are closer.
  bool reached = false;
  for (int i = 0; i < blocks - 1; i++) {
    bool onLeft = i < own.x;
    int block = onLeft ? i : blocks - 1 - (i - own.x);
    vec2 other = texelFetch(blockMap, ivec2(block, own.y), 0).xy;
    vec2 reach = onLeft ? -shifts * other : shifts.yx * other;
    float gap = float((abs(block - own.x) - 1) * BLOCK_WIDTH);
    reached = (reached && i != own.x) || max(reach.x, reach.y) + 2.0 > gap;
    if (reached) range = vec2(max(range.x, other.x), min(range.y, other.y));
  }
  bounds = vec4(range, 0.0, 0.0);
}
