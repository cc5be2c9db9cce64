// Finds what a reference shows at one pixel of another view.
//
// On a parallel rig a point stays on its row. One with parallax p, at column x of the view, is at column
// x + shift · p of the reference. So the pixel's ray is a line over the row's parallax profile, and the first place
// where it goes from above the profile to below it is the surface that the pixel sees. Every texel on the way is
// tested, four to a fetch, so nothing is too thin to be found.

uniform sampler2DArray parallaxMap; // four texels of a row in each
uniform sampler2DArray boundsMap;   // the nearest and farthest parallax that a block's rays can meet
uniform float lastColumn;

const float FAR = 1e9;

// A crossing that falls by more than `steepest` is a jump in depth, not a surface, and the ray goes on behind it.
// The search ends at the parallax `farthest`.
//
// The result is in columns: from the pixel to the texel before the crossing, along the shift; then the ray's height above
// the profile at that texel, and at the next. `hidden` says whether the ray passed behind something on its way, where this
// reference cannot know what it met. They are not a struct, whose members some GPUs round to 16 bits.
vec3 search(vec2 pixel, int layer, float shift, float steepest, float farthest, out bool found, out bool hidden) {
  int row = int(pixel.y);
  vec2 bounds = texelFetch(boundsMap, ivec3(int(pixel.x) / BLOCK_WIDTH, row / BLOCK_HEIGHT, layer), 0).xy;
  bool rightwards = shift > 0.0;
  float side = rightwards ? 1.0 : -1.0;
  vec2 ends = pixel.x + shift * vec2(bounds.x, max(bounds.y, farthest)) + vec2(side, -side) * 1.001;
  ends = floor(clamp(ends, 0.0, lastColumn) * 0.25);
  // Counted in integers, so that no value in a map can keep the loop from ending.
  int quads = clamp(int(side * (ends.x - ends.y)), 0, int(lastColumn) >> 2) + 1;

  float quad = ends.x;
  vec4 offsets = side * (4.0 * quad + 1.5 - pixel.x) + vec4(1.5, 0.5, -0.5, -1.5);
  vec4 heights = vec4(FAR), before = heights, fits = heights;
  float lowest = FAR;
  found = false;
  do {
    vec4 parallax = texelFetch(parallaxMap, ivec3(quad, row, layer), 0);
    before.x = heights.w;
    heights = offsets - abs(shift) * (rightwards ? parallax.wzyx : parallax);
    before.yzw = heights.xyz;
    fits = min(min(before, -heights), steepest - before + heights);
    found = max(max(fits.x, fits.y), max(fits.z, fits.w)) >= 0.0;
    if (found) break;
    lowest = min(lowest, min(min(heights.x, heights.y), min(heights.z, heights.w)));
    offsets -= 4.0;
    quad -= side;
  } while (--quads > 0);

  float early = min(heights.x, heights.y);
  vec4 first = vec4(offsets.w, before.w, heights.w, early);
  first = fits.z >= 0.0 ? vec4(offsets.z, before.z, heights.z, early) : first;
  first = fits.y >= 0.0 ? vec4(offsets.y, before.y, heights.y, FAR) : first;
  first = fits.x >= 0.0 ? vec4(offsets.x, before.x, heights.x, FAR) : first;
  hidden = min(lowest, first.w) < 0.0;
  return vec3(first.x + 1.0, first.yz);
}
