// Rays at half resolution, once averaged, cannot see a groove that is a pixel or two wide. What they miss is close to
// the fold in the depth map at the pixel itself, which is measured here at full resolution, four pixels at a time.
#include "./lens.glsl"

// A difference in depth, in radii, beyond which a neighbour is another object.
const float APART = 0.4;
// A fold this slight is a facet of a curved mesh, or the rounding of its vertices.
const float SLIGHT = 0.03;

// The sum of the sines by which two opposite neighbours rise towards the camera: 0 on a plane, and 2 in a slit.
vec4 fold(vec4 depths, vec4 before, vec4 after, vec4 pixelsPerDepth, vec4 pixelSize) {
  vec4 a = (depths - before) * pixelsPerDepth, b = (depths - after) * pixelsPerDepth;
  vec4 sines = a * inversesqrt(1.0 + a * a) + b * inversesqrt(1.0 + b * b);
  vec4 together = 1.0 - max(max(abs(a), abs(b)) * pixelSize / APART, step(1.0, max(before, after)));
  return max(sines - SLIGHT - 2.0 * DEPTH_NOISE * pixelsPerDepth, 0.0) * max(together, 0.0);
}

// The 2 × 2 pixels that start at column x and row y of a block of 4 × 4.
#define QUAD(x, y) vec4(block[y][x], block[y][x + 1], block[y + 1][x], block[y + 1][x + 1])

// The factor on the visibility of the middle four pixels of a block of depths. It tends to 1 as pixels get smaller.
vec4 creaseVisibility(mat4 block, vec4 pixelsPerDepth) {
  vec4 depths = QUAD(1, 1), d = distanceFromDepth;
  vec4 pixelSize = footprint.y * (footprint.z * (d.x * depths + d.y) / (d.z * depths + d.w) + footprint.w);
  vec4 folds = fold(depths, QUAD(0, 1), QUAD(2, 1), pixelsPerDepth, pixelSize) +
               fold(depths, QUAD(1, 0), QUAD(1, 2), pixelsPerDepth, pixelSize) +
               fold(depths, QUAD(0, 0), QUAD(2, 2), pixelsPerDepth, pixelSize) +
               fold(depths, QUAD(0, 2), QUAD(2, 0), pixelsPerDepth, pixelSize);
  return 1.0 - 0.09 * folds * sqrt(min(pixelSize / 0.03, 1.0));
}
