// The two plane tests, on four texels at a time. A texel hides a point only if its own plane passes in front of the
// point, and it lies in front of the point's plane. The first alone fails on convex creases, the second on concave ones.

#include "./slope-code.glsl"

uniform usampler2D shadowAtlas;

// The point being shaded, relative to the camera, and how far it moves from one pixel to the next.
struct Receiver {
  vec3 position, faceNormal, smoothNormal, right, up;
};

Receiver receiver;

// That point as one map sees it. Depth and position share a unit: metres for a sun, and for other lights a
// share of the point's distance from the light.
struct ShadowPoint {
  vec2 at;          // in texels from the map's corner
  float depth;      // from the near end of the stored range
  vec2 slope;       // depth per texel, along the point's own surface
  vec2 texel;       // a texel's size
  vec3 tile;        // the map's corner in the atlas, and its size
  float depthSpan;
  float tolerance;  // the rounding of depth
  bool perspective;
  int format;
};

struct ShadowTaps {
  vec4 dx, dy;          // texels from the point to each centre
  vec4 gap;             // how far the centre is in front of the point
  vec4 planeGap;        // how far the texel's plane is in front of the point
  vec4 slopeX, slopeY;  // depth per texel, along the texel's plane
  vec4 empty;           // 1 where nothing was drawn
  vec4 inFront;         // 1 where the texel lies in front of the point's plane
  vec4 hides;           // 1 where both tests hold
  uvec4 triangle;
};

// A rasteriser may move a vertex by this many texels.
const float SNAP = 1.0 / 16.0;
// A surface may bend between a texel's centre and the point, so a plane is in doubt by this share of that distance.
const float BEND = 0.3;

// If `lazy`, slopes are left undecoded when no texel is in front.
ShadowTaps shadowTaps(ShadowPoint p, vec4 x, vec4 y, bool lazy) {
  x = clamp(x, 0.0, p.tile.z - 1.0);
  y = clamp(y, 0.0, p.tile.z - 1.0);
  ivec4 column = ivec4(x + p.tile.x), row = ivec4(y + p.tile.y);
  uvec4 a = texelFetch(shadowAtlas, ivec2(column.x, row.x), 0), b = texelFetch(shadowAtlas, ivec2(column.y, row.y), 0);
  uvec4 c = texelFetch(shadowAtlas, ivec2(column.z, row.z), 0), d = texelFetch(shadowAtlas, ivec2(column.w, row.w), 0);
  uvec4 first = uvec4(a.r, b.r, c.r, d.r), second = uvec4(a.g, b.g, c.g, d.g);

  bool narrow = p.format == FORMAT_PACKED32;
  vec4 nearness = narrow ? vec4(ivec4(first >> 16)) * (1.0 / 65535.0) : vec4(first) * (1.0 / 4294967040.0);
  vec4 codeX = vec4(ivec4(narrow ? first >> 8 & 255u : second >> 16));
  vec4 codeY = vec4(ivec4(narrow ? first & 255u : second & 65535u));
  float lastCode = narrow ? 255.0 : 65535.0;

  ShadowTaps t;
  t.triangle = p.format == FORMAT_WIDE64 ? uvec4(a.b, b.b, c.b, d.b) : second;
  t.dx = x + (0.5 - p.at.x);
  t.dy = y + (0.5 - p.at.y);
  t.gap = p.depth - p.depthSpan + nearness * p.depthSpan;
  vec4 scale = vec4(1.0);
  if (p.perspective) {
    // What is stored is log z, whose precision is even. What is affine across the map is 1 / z.
    scale = exp(t.gap);
    t.gap = scale - 1.0;
  }
  vec4 rise = t.gap + p.slope.x * t.dx + p.slope.y * t.dy;
  vec4 doubt = p.tolerance + BEND * p.texel.x * abs(t.dx) + BEND * p.texel.y * abs(t.dy);
  t.empty = step(nearness, vec4(0.0));
  t.inFront = (1.0 - t.empty) * step(doubt + SNAP * (abs(p.slope.x) + abs(p.slope.y)), rise);
  t.hides = t.planeGap = t.slopeX = t.slopeY = vec4(0.0);
  if (lazy && t.inFront == vec4(0.0)) return t;

  // Of the slopes that share a code, take the one that puts the plane farthest back at the point.
  t.slopeX = decodeSlopes(codeX - 0.5 * sign(t.dx), lastCode) * scale * p.texel.x;
  t.slopeY = decodeSlopes(codeY - 0.5 * sign(t.dy), lastCode) * scale * p.texel.y;
  t.planeGap = t.gap + t.slopeX * t.dx + t.slopeY * t.dy;
  vec4 tolerance = doubt + SNAP * (abs(t.slopeX) + abs(t.slopeY));
  t.hides = p.format == FORMAT_DEPTH ? t.inFront : t.inFront * step(tolerance, t.planeGap);
  return t;
}

// The 4 × 4 texels around a point, as four rectangles: the inner one, the wide one, the tall one and the corners.
ShadowTaps shadowRing(ShadowPoint p, int ring) {
  vec2 cell = floor(p.at - 0.5), outward = vec2(ring & 1, ring >> 1);
  vec2 low = cell - outward, high = cell + 1.0 + outward;
  return shadowTaps(p, vec4(low.x, high.x, low.x, high.x), vec4(low.y, low.y, high.y, high.y), ring == 0);
}

float total(vec4 v) {
  return dot(v, vec4(1.0));
}
