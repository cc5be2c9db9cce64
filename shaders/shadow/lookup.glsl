// What shading calls: finds the maps that hold a point, and asks them. records.ts lays out the block.

#include "./filtered.glsl"
#include "./behind-wall.glsl"
#ifdef SHADOW_SOFT
#include "./soft.glsl"
#endif

// The colour that partial casters gave the light in the last lookup. Its greatest channel is 1.
vec3 shadowHue;

// The cosine below which light grazes a facet, and the most texels by which such a point is lifted.
const float GRAZING = 0.1, TERMINATOR_TEXELS = 10.0;

// A cube's face has its axes in this order.
vec3 onFace(vec3 v, int face) {
  v = face < 2 ? v.yzx : face < 4 ? v.zxy : v;
  return vec3(v.xy, (face & 1) == 1 ? v.z : -v.z);
}

// `place`, `normal` and `back` are in the map's axes. `grazing` rises to 1 across the terminator of a smooth mesh.
// `share` is how much this map counts.
float mapVisibility(int shadow, int map, bool perspective, vec3 place, vec3 normal, vec3 back, float grazing, float share) {
  int record = shadow + LIGHT_RECORDS + MAP_RECORDS * map;
  vec4 style = shadows.records[shadow + 3];
  vec4 grid = shadows.records[record], tile = shadows.records[record + 1];
  vec2 range = shadows.records[record + 2].xy;
  mapTexel = 1.0 / grid.xy;
  mapCorner = tile.xy;
  mapSize = tile.z;
  mapTolerance = tile.w;
  mapDepthSpan = range.y;
  mapPerspective = perspective;
#ifdef SHADOW_FORMAT
  mapFormat = SHADOW_FORMAT;
#else
  mapFormat = int(style.z);
#endif

  // Along the terminator, the texels of a surface are too steep to tell which side of it a point is on.
  float texel = max(mapTexel.x, mapTexel.y) * (perspective ? place.z : 1.0), lift = TERMINATOR_TEXELS * grazing * texel;
  place += lift * normal;
  vec2 across = perspective ? place.xy / place.z : place.xy;
  float facing = -(perspective ? dot(normal.xy, across) + normal.z : normal.z);
  pointAt = across * grid.xy + grid.zw;
  pointDepth = (perspective ? log(place.z) : place.z) - range.x;
  pointSlope = normal.xy / max(facing, grazing > 0.0 ? GRAZING : 1e-3) * mapTexel;
  pointBack = (perspective ? vec3(back.xy - across * back.z, back.z) / place.z : back) * vec3(grid.xy, 1.0);
  pointReach = perspective ? receiverReach / place.z : receiverReach;
  // Nothing is drawn so near a map's rim, and the filter's taps stay inside it.
  bool inside = all(bvec3(min(pointAt.x, pointAt.y) >= 1.5, max(pointAt.x, pointAt.y) < mapSize - 1.5, !perspective || place.z > 0.0));
  if (!inside) return 1.0;

  float visibility = -1.0;
#ifdef SHADOW_EXACT
  if (style.w > 0.0) visibility = exactVisibility(shadow, lift, texel);
#endif
  if (visibility < 0.0) visibility = filteredVisibility(normal);
#ifdef MULTISAMPLED
  if (visibility > 0.0 && isBehindWall(normal)) visibility = 0.0;
#endif
#ifdef SHADOW_SOFT
  if (style.y > 0.0) visibility = softVisibility(perspective ? style.y / place.z : style.y, visibility);
#endif
#ifdef SHADOW_PARTIAL
  if (visibility > 0.0) {
    vec3 passed = lightPassed() + 1e-6;
    visibility *= maxOf(passed);
    shadowHue += share * (passed / maxOf(passed) - 1.0);
  }
#endif
  return visibility;
}

// The cascade that a point is in, and in the fraction the share that the next one has.
float cascadeOf(int shadow) {
  float depth = dot(shadows.records[FORWARD_RECORD].xyz, receiverPosition);
  return total(clamp(depth * shadows.records[shadow + 4] - BLEND_START / (1.0 - BLEND_START), 0.0, 1.0));
}

// `perspective` is false for a sun and true for a local light. A caller that knows which gets only that kind's code.
float shadowVisibility(int shadow, bool perspective) {
#ifdef SHADOW_ALONE
  shadow = 0;
#endif
  vec4 x = shadows.records[shadow], y = shadows.records[shadow + 1], z = shadows.records[shadow + 2];
  mat3 axes = mat3(x.xyz, y.xyz, z.xyz);
  vec3 place = perspective ? receiverPosition - vec3(x.w, y.w, z.w) : receiverPosition;
  vec3 toLight = perspective ? -normalize(place) : -z.xyz;

  // Near its terminator, a coarse mesh's facets shade what their smooth normals show as lit. Such a point is lifted
  // to the curved surface that the facets stand for.
  float facing = dot(receiverNormal, toLight);
  float grazing = dot(receiverNormal, receiverSmoothNormal) < 0.99995 ? saturate(4.0 * (GRAZING - facing)) : 0.0;
  if (max(facing, grazing * dot(receiverSmoothNormal, toLight)) <= 0.0) return 0.0;
  receiverLift = min(grazing / (4.0 * GRAZING), 1.0) * receiverBulge * receiverSmoothNormal;
  place = (place + receiverLift) * axes;
  vec3 normal = receiverNormal * axes, back = receiverBack * axes;

  int map = 0;
  if (perspective && int(shadows.records[shadow + 3].x) == KIND_CUBE) {
    vec3 size = abs(place);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    map = 2 * axis + int((axis == 0 ? place.x : axis == 1 ? place.y : place.z) > 0.0);
    place = onFace(place, map);
    normal = onFace(normal, map);
    back = onFace(back, map);
  }

  float blend = perspective ? 0.0 : cascadeOf(shadow);
#ifdef SHADOW_CASCADES
  if (!perspective) {
    map = int(blend);
    blend -= float(map);
    // A loop, so that the lookup is compiled once and runs twice only between two cascades.
    float visibility = 0.0, share = 1.0 - blend;
    do {
      visibility += share * mapVisibility(shadow, map++, false, place, normal, back, grazing, share);
      share = blend;
      blend = 0.0;
    } while (share > 0.0);
    return visibility;
  }
#endif
  return mix(mapVisibility(shadow, map, perspective, place, normal, back, grazing, 1.0 - blend), 1.0, blend);
}

// Red, green, blue and yellow from the first sun's nearest cascade outwards.
vec3 shadowDebugColor() {
  if (int(shadows.records[3].x) != KIND_SUN) return vec3(1.0);
  vec4 share = max(1.0 - abs(cascadeOf(0) - vec4(0, 1, 2, 3)), 0.0);
  return 1.0 - 0.8 * (share.yxx + share.zzy + vec3(0, 0, share.w));
}
