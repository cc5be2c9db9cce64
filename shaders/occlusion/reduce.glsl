// Keeps the distance of one pixel in four. Rays scatter their reads, so a small map is what keeps them in the cache.
// It is always the same corner of the four, never their mean or least: a texel must be a real point of a surface.
#include "./lens.glsl"

uniform sampler2D depthMap;
out uint ahead;

void main() {
  float depth = windowDepthAt(depthMap, 2 * ivec2(gl_FragCoord.xy));
  ahead = floatBitsToUint(depth < 1.0 ? distanceAt(depth) : 1e12);
}
