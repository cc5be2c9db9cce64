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
