// The two plane tests, on four texels at a time. A texel hides a point only if its own plane passes in front of the
// point, and it lies in front of the point's plane. The first alone fails on convex creases, the second on concave ones.
//
// The state below is not in structs, because Adreno drivers can give a struct's members 16 bits.

#include "./receiver.glsl"
#include "./slope-code.glsl"

uniform usampler2D shadowAtlas;

// The map that is being read. Depth and position share a unit: metres for a sun, and for other lights a share of the
// point's distance from the light.
vec2 mapCorner;      // in the atlas
float mapSize;
vec2 mapTexel;       // a texel's size
float mapDepthSpan;
float mapTolerance;  // the rounding of depth
bool mapPerspective;
int mapFormat;

// The point being shaded, as that map sees it.
vec2 pointAt;        // in texels from the map's corner
float pointDepth;    // from the near end of the stored range
vec2 pointSlope;     // depth per texel, along the point's own surface
vec3 pointBack;      // `receiverBack`, in texels and depth
float pointReach;    // its length

// What the last `shadowTaps` found.
vec4 tapX, tapY;            // texels from the point to each centre
vec4 tapGap;                // how far the centre is in front of the point
vec4 tapPlaneGap;           // how far the texel's plane is in front of the point
vec4 tapSlopeX, tapSlopeY;  // depth per texel, along the texel's plane
vec4 tapEmpty;              // 1 where nothing was drawn
vec4 tapRaised;             // 1 where the texel lies in front of the point's plane by more than rounding
vec4 tapInFront;            // 1 where the texel lies in front of the point's plane
vec4 tapTolerance;          // how much of `tapPlaneGap` may be rounding or bending
vec4 tapHides;              // 1 where both tests hold
uvec4 tapTriangle;

// A rasteriser may move a vertex by this many texels.
const float SNAP = 1.0 / 16.0;
// A surface may bend between a texel's centre and the point, so a plane is in doubt by this share of that distance.
const float BEND = 0.3;
// A plane counts as a wall if it is at over 50° to the point's own.
const float WALL_COSINE_SQUARED = 0.4;

// `first` and `second` are the texels' two words. See write.glsl.
#define NARROW (mapFormat == FORMAT_PACKED32)
#define LAST_CODE (NARROW ? 255.0 : 65535.0)
vec4 nearnessOf(uvec4 first) {
  return NARROW ? vec4(ivec4(first >> 16)) * (1.0 / 65535.0) : vec4(ivec4(first >> 1)) * (1.0 / 2147483520.0);
}
vec4 codesX(uvec4 first, uvec4 second) { return vec4(ivec4(NARROW ? first >> 8 & 255u : second >> 16)); }
vec4 codesY(uvec4 first, uvec4 second) { return vec4(ivec4(NARROW ? first & 255u : second & 65535u)); }

// The texels must be inside the map. If `lazy`, slopes are left undecoded when none is in front.
void shadowTaps(vec4 x, vec4 y, bool lazy) {
  ivec4 column = ivec4(x + mapCorner.x), row = ivec4(y + mapCorner.y);
  uvec4 a = texelFetch(shadowAtlas, ivec2(column.x, row.x), 0), b = texelFetch(shadowAtlas, ivec2(column.y, row.y), 0);
  uvec4 c = texelFetch(shadowAtlas, ivec2(column.z, row.z), 0), d = texelFetch(shadowAtlas, ivec2(column.w, row.w), 0);
  uvec4 first = uvec4(a.r, b.r, c.r, d.r), second = uvec4(a.g, b.g, c.g, d.g);

  vec4 nearness = nearnessOf(first), scale = vec4(1.0);
  tapTriangle = mapFormat == FORMAT_WIDE64 ? uvec4(a.b, b.b, c.b, d.b) : second;
  tapX = x + (0.5 - pointAt.x);
  tapY = y + (0.5 - pointAt.y);
  tapGap = pointDepth - mapDepthSpan + nearness * mapDepthSpan;
  if (mapPerspective) {
    // What is stored is log z, whose precision is even. What is affine across the map is 1 / z.
    scale = exp(tapGap);
    tapGap = scale - 1.0;
  }
  vec4 rise = tapGap + pointSlope.x * tapX + pointSlope.y * tapY;
  vec4 doubt = mapTolerance + BEND * mapTexel.x * abs(tapX) + BEND * mapTexel.y * abs(tapY);
  tapEmpty = step(nearness, vec4(0.0));
  rise -= SNAP * (abs(pointSlope.x) + abs(pointSlope.y));
  tapRaised = (1.0 - tapEmpty) * step(vec4(mapTolerance), rise);
  tapInFront = tapRaised * step(doubt, rise);
#ifndef SWIFTSHADER
  // SwiftShader runs both sides of a branch, so there this would only add work.
  tapHides = tapPlaneGap = tapTolerance = tapSlopeX = tapSlopeY = vec4(0.0);
  if (lazy && tapRaised == vec4(0.0)) return;
#endif

  // Of the slopes that share a code, take the one that puts the plane farthest back at the point.
  tapSlopeX = decodeSlopes(codesX(first, second) + (0.5 - step(0.0, tapX)), LAST_CODE) * scale * mapTexel.x;
  tapSlopeY = decodeSlopes(codesY(first, second) + (0.5 - step(0.0, tapY)), LAST_CODE) * scale * mapTexel.y;
  tapPlaneGap = tapGap + tapSlopeX * tapX + tapSlopeY * tapY;
  vec4 tolerance = tapTolerance = doubt + SNAP * (abs(tapSlopeX) + abs(tapSlopeY));
#ifdef MULTISAMPLED
  // A pixel of floor that a box half covers is still shaded at its centre, which may be inside the box. So a plane does
  // not hide a point that lies less than half a pixel behind it, as seen from the eye.
  tolerance += clamp(0.5 * (tapSlopeX * pointBack.x + tapSlopeY * pointBack.y - pointBack.z), 0.0, 2.0 * pointReach);
#endif
  tapHides = mapFormat == FORMAT_DEPTH ? tapInFront : tapInFront * step(tolerance, tapPlaneGap);
}

// The 4 × 4 texels around the point, as four rectangles: the inner one, the wide one, the tall one and the corners.
void shadowRing(int ring) {
  vec2 cell = floor(pointAt - 0.5), outward = vec2(ring & 1, ring >> 1);
  vec2 low = cell - outward, high = cell + 1.0 + outward;
  shadowTaps(vec4(low.x, high.x, low.x, high.x), vec4(low.y, low.y, high.y, high.y), ring == 0);
}

float total(vec4 v) {
  return dot(v, vec4(1.0));
}
