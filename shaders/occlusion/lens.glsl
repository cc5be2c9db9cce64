// The camera, as every stage of the pass sees it. One form covers perspective, orthographic and off-axis projections.
// Lengths are in occlusion radii, and z is the distance ahead of the camera. See systems/occlusion/lens.ts.
#include "../common/depth.glsl"

// z = (x × depth + y) / (z × depth + w), for a value of `windowDepthAt`.
uniform vec4 distanceFromDepth;
// A pixel is xy × (z × distance + w) across.
uniform vec4 footprint;
uniform vec2 lastPixel;

float distanceAt(float depth) {
  return (distanceFromDepth.x * depth + distanceFromDepth.y) / (distanceFromDepth.z * depth + distanceFromDepth.w);
}

// What a 24-bit depth buffer and the rasteriser's rounding leave uncertain.
const float DEPTH_NOISE = 4.0 / 16777216.0;

// How much a texel's bounce counts for a pixel that is so many pixel widths off its plane. It is never 0.
float onPlane(float offset) {
  return 1.0 / (1.0 + 64.0 * min(offset * offset, 16.0));
}
