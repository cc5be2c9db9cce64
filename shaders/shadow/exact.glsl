// Exact edges. Where the texels around a point disagree, the ray to the light is tested against the triangles that they
// name. The one in the ray's way is often a sliver that covers no texel's centre, so each test walks on over the mesh,
// towards the ray, until it is hit or the surface turns away.

#include "./triangles.glsl"

const int LONGEST_WALK = 8;

// Four rays smooth the edge: the pixel's centre, which decides the side of a half, and three around it.
const vec4 RAY_X = vec4(0.0, 0.39, -0.11, -0.28), RAY_Y = vec4(0.0, 0.11, -0.39, 0.28);
const vec4 RAY_WEIGHTS = vec4(0.52, 0.16, 0.16, 0.16);

// Twice the signed area between an edge and each ray.
vec4 sideOf(vec3 a, vec3 b, vec4 x, vec4 y) {
  return (a.x - x) * (b.y - y) - (a.y - y) * (b.x - x);
}

// Returns −1 where a caster has no triangles to test. `lift` and `texel` are in metres.
float exactVisibility(int shadow, float lift, float texel) {
  uvec4 names[4];
  float hidden = 0.0;
  bool enclosed = false;
  for (int ring = 0; ring < 4; ring++) {
    shadowRing(ring);
    if (dot(tapHides, vec4(equal(tapTriangle, uvec4(0)))) > 0.0) return -1.0;
    names[ring] = tapTriangle * uvec4(tapInFront);
    hidden += total(tapHides);
    if (ring == 0) enclosed = hidden == 4.0;
  }
  if (hidden == 0.0 || hidden == 16.0) return 1.0 - hidden / 16.0;

  // In these axes the rays run along z, and the central one starts at 0.
  vec3 start = receiverPosition + receiverLift + lift * receiverNormal;
  vec3 lightOffset = vec3(shadows.records[shadow].w, shadows.records[shadow + 1].w, shadows.records[shadow + 2].w) - start;
  vec3 toLight = mapPerspective ? normalize(lightOffset) : -shadows.records[shadow + 2].xyz;
  vec3 across = normalize(cross(toLight, abs(toLight.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0)));
  mat3 rayFromWorld = transpose(mat3(across, cross(toLight, across), toLight));
  vec3 right = rayFromWorld * receiverRight, up = rayFromWorld * receiverUp;
  vec4 x = right.x * RAY_X + up.x * RAY_Y, y = right.y * RAY_X + up.y * RAY_Y, z = right.z * RAY_X + up.z * RAY_Y;
  // A hit must clear the point's own surface. The outer rays may start a little under a neighbouring facet.
  float clearance = (0.02 * texel + 4e-6 * length(start)) / max(dot(receiverNormal, toLight), 0.02);
  float pixel = length(abs(right) + abs(up));
  z += clearance + vec4(0.0, 0.3, 0.3, 0.3) * pixel;

  vec4 hit = vec4(0.0);
  uint previous = 0u;
  for (int tap = 0; tap < 16 && total(hit) < 4.0; tap++) {
    uint name = names[tap >> 2][tap & 3];
    if (name == 0u || name == previous) continue;
    previous = name;
    float flags;
    mat4x3 worldFromLocal = placementAt(int(name >> triangleBits), view.originHigh, view.originLow, flags);
    mat3 rayFromLocal = rayFromWorld * mat3(worldFromLocal);
    vec3 shift = rayFromWorld * (worldFromLocal[3] - start);
    int triangle = int(name & ((1u << triangleBits) - 1u));
    float back = 0.0;

    for (int walked = 0; walked < LONGEST_WALK; walked++) {
      vec4 first = cornerOf(triangle, 0), second = cornerOf(triangle, 1), third = cornerOf(triangle, 2);
      vec3 a = rayFromLocal * first.xyz + shift, b = rayFromLocal * second.xyz + shift, c = rayFromLocal * third.xyz + shift;
      vec4 u = sideOf(b, c, x, y), v = sideOf(c, a, x, y), w = sideOf(a, b, x, y);
      float area = (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x), scale = area == 0.0 ? 0.0 : 1.0 / area;
      u *= scale;
      v *= scale;
      w *= scale;
      vec4 inside = step(-1e-6, min(u, min(v, w))) * abs(sign(area));
      vec4 height = a.z + v * (b.z - a.z) + w * (c.z - a.z);
      vec4 blocked = inside * step(z, height) * (mapPerspective ? step(height, vec4(length(lightOffset))) : vec4(1.0));
      // At the foot of a thin wall the outer rays may start on its far side, and must not bring its light through.
      if (blocked.x > 0.0 && (enclosed || height.x < 2.0 * pixel)) return 0.0;
      hit = max(hit, blocked);

      // Cross the edge that the first ray still in the open lies farthest beyond, but never go back.
      vec4 open = (1.0 - hit) * (1.0 - inside);
      vec4 ray = open.x > 0.0 ? vec4(1, 0, 0, 0) : open.y > 0.0 ? vec4(0, 1, 0, 0) : open.z > 0.0 ? vec4(0, 0, 1, 0) : open;
      vec3 neighbours = vec3(first.w, second.w, third.w);
      vec3 beyond = vec3(dot(u, ray), dot(v, ray), dot(w, ray)) * abs(sign(neighbours) * sign(neighbours - back));
      float most = min(beyond.x, min(beyond.y, beyond.z));
      if (most >= 0.0) break;
      back = -(most == beyond.x ? neighbours.x : most == beyond.y ? neighbours.y : neighbours.z);
      triangle -= int(back);
    }
  }
  return 1.0 - dot(hit, RAY_WEIGHTS);
}
