// What shading calls: finds the maps that hold a point, and asks them. records.ts lays out the block.

#include "./filtered.glsl"
#ifdef SHADOW_SOFT
#include "./soft.glsl"
#endif

void beginShadows(Surface s) {
  receiver = Receiver(s.position, s.faceNormal, s.smoothNormal, dFdx(s.position), dFdy(s.position));
}

// A cube's face has its axes in this order.
vec3 onFace(vec3 v, int face) {
  v = face < 2 ? v.yzx : face < 4 ? v.zxy : v;
  return vec3(v.xy, (face & 1) == 1 ? v.z : -v.z);
}

// `place`, `normal` and `smoothNormal` are in the map's axes.
float mapVisibility(int shadow, int map, bool perspective, vec3 place, vec3 normal, vec3 smoothNormal) {
  int record = shadow + LIGHT_RECORDS + MAP_RECORDS * map;
  vec4 style = shadows.records[shadow + 3];
  vec4 grid = shadows.records[record], tile = shadows.records[record + 1], range = shadows.records[record + 2];
  vec3 ray = perspective ? vec3(place.xy / place.z, 1.0) : vec3(0.0, 0.0, 1.0);
  float facing = -dot(normal, ray), texel = max(range.z, range.w) * (perspective ? place.z : 1.0);

  // Near its terminator, a coarse mesh's facets shade what their smooth normals show as lit. Such a point is lifted
  // towards the curved surface that the facets stand for.
  float lift = dot(normal, smoothNormal) < 0.99995 ? clamp(40.0 * (0.1 - facing), 0.0, 10.0) : 0.0;
  if (facing <= 0.0 && (lift == 0.0 || dot(smoothNormal, ray) >= 0.0)) return 0.0;
  place += lift * texel * smoothNormal;
  if (lift > 0.0) facing = max(facing, 0.1);

  ShadowPoint p;
  p.at = (perspective ? place.xy / place.z : place.xy) * grid.xy + grid.zw;
  if (min(p.at.x, p.at.y) < 0.0 || max(p.at.x, p.at.y) >= tile.z || (perspective && place.z <= 0.0)) return 1.0;
  p.depth = (perspective ? log(place.z) : place.z) - range.x;
  p.texel = range.zw;
  p.slope = normal.xy / max(facing, 1e-3) * p.texel;
  p.tile = tile.xyz;
  p.depthSpan = range.y;
  p.tolerance = tile.w;
  p.perspective = perspective;
#ifdef SHADOW_FORMAT
  p.format = SHADOW_FORMAT;
#else
  p.format = int(style.z);
#endif

  float visibility = -1.0;
#ifdef SHADOW_EXACT
  if (style.w > 0.0) visibility = exactVisibility(p, shadow, lift * texel, texel);
#endif
  if (visibility < 0.0) visibility = filteredVisibility(p);
#ifdef SHADOW_SOFT
  if (style.y > 0.0) visibility = softVisibility(p, perspective ? style.y / place.z : style.y, visibility);
#endif
  return visibility;
}

// The cascade that a point is in, and in the fraction the share that the next one has.
float cascadeOf(int shadow) {
  vec4 ends = shadows.records[shadow + 4];
  float depth = dot(shadows.forward, receiver.position);
  return total(clamp((depth / ends - BLEND_START) / (1.0 - BLEND_START), 0.0, 1.0));
}

// `perspective` is false for a sun and true for a local light. A caller that knows which gets only that kind's code.
float shadowVisibility(int shadow, bool perspective) {
#ifdef SHADOW_ALONE
  shadow = 0;
#endif
  vec4 x = shadows.records[shadow], y = shadows.records[shadow + 1], z = shadows.records[shadow + 2];
  mat3 axes = mat3(x.xyz, y.xyz, z.xyz);
  vec3 place = (receiver.position - vec3(x.w, y.w, z.w)) * axes;
  vec3 normal = receiver.faceNormal * axes, smoothNormal = receiver.smoothNormal * axes;

  int map = 0;
  if (perspective && int(shadows.records[shadow + 3].x) == KIND_CUBE) {
    vec3 size = abs(place);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    map = 2 * axis + int((axis == 0 ? place.x : axis == 1 ? place.y : place.z) > 0.0);
    place = onFace(place, map);
    normal = onFace(normal, map);
    smoothNormal = onFace(smoothNormal, map);
  }

  float blend = perspective ? 0.0 : cascadeOf(shadow);
#ifdef SHADOW_CASCADES
  if (!perspective) {
    map = int(blend);
    blend -= float(map);
    // A loop, so that the lookup is compiled once and runs twice only between two cascades.
    float visibility = 0.0;
    for (float share = 1.0 - blend; share > 0.0; share = blend, blend = 0.0) {
      visibility += share * mapVisibility(shadow, map++, false, place, normal, smoothNormal);
    }
    return visibility;
  }
#endif
  return mix(mapVisibility(shadow, map, perspective, place, normal, smoothNormal), 1.0, blend);
}

// Red, green, blue and yellow from the first sun's nearest cascade outwards.
vec3 shadowDebugColor() {
  if (int(shadows.records[3].x) != KIND_SUN) return vec3(1.0);
  vec4 share = max(1.0 - abs(cascadeOf(0) - vec4(0, 1, 2, 3)), 0.0);
  return 1.0 - 0.8 * (share.yxx + share.zzy + vec3(0, 0, share.w));
}
