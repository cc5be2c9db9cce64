// Under multisampling, a pixel of floor that a thin wall half covers is still shaded at its centre, which may be in the
// light on the wall's far side. That is so if the wall's plane crosses the short way from the point back towards the eye.

// `normal` is the point's, in the map's axes.
bool isBehindWall(vec3 normal) {
  vec2 cell = clamp(floor(pointAt + pointBack.xy), 0.0, mapSize - 1.0), offset = cell + 0.5 - pointAt;
  uvec4 bits = texelFetch(shadowAtlas, ivec2(cell + mapCorner), 0);
  float nearness = nearnessOf(bits.rrrr).x, gap = pointDepth - mapDepthSpan + nearness * mapDepthSpan;
  float scale = mapPerspective ? exp(gap) : 1.0;
  if (mapPerspective) gap = scale - 1.0;
  if (min(nearness, gap + dot(pointSlope, offset) - mapTolerance) <= 0.0 || mapFormat == FORMAT_DEPTH) return false;

  vec2 codes = vec2(codesX(bits.rrrr, bits.gggg).x, codesY(bits.rrrr, bits.gggg).x);
  vec3 wall = vec3(decodeSlopes(codes.xyxy, LAST_CODE).xy * scale, -1.0);
  vec2 slope = wall.xy * mapTexel;
  // A gentle slope is the far side of a crest, and what the pixel shows beyond that is as lit as the point.
  bool steep = square(dot(wall, normal)) < WALL_COSINE_SQUARED * dot(wall, wall);
  // The plane crosses at `crossing / deeper` of the way. A visible sample is under half a pixel off, and slopes are rounded.
  float deeper = pointBack.z - dot(slope, pointBack.xy), crossing = -(gap + dot(slope, offset));
  return all(bvec3(steep, crossing > -0.25 * deeper, crossing < 0.5 * deeper));
}
