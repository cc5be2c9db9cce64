// Irradiance probes on nested lattices. A point blends the eight probes of its cell, but only those whose four planes
// it is in front of, so that light does not pass through walls. What a level lacks comes from the next coarser one.
#include "../mesh/surface.glsl"
#include "./tile.glsl"

uniform usampler2D probeTable;

// In cells: how far a point is lifted off its surface; how far it is drawn towards the eye, along a line that is known
// to be free, for the planes' test; and the width of a level's rim.
const float PROBE_LIFT = 0.12;
const float PROBE_PULL = 0.1;
const float PROBE_RIM = 3.0;

// The light about the normal and about the reflection, each times the probes' share; and the share left to the plain sky.
vec4 probeAround;
vec4 probeMirrored;
float probeShare;
float probeSky;

uvec4 probeTexel(uint index, int row) {
  return texelFetch(probeTable, ivec2(index % uint(TABLE_WIDTH), int(index / uint(TABLE_WIDTH)) + row), 0);
}

// Cells by which a point is inside all of a probe's planes. The bytes are masked in place, and the point scaled to suit.
float depthInsideProbe(uint probe, vec3 point) {
  ivec4 planes = ivec4(probeTexel(probe, PLANES_ROW));
  point /= float(PLANE_NORMAL_STEPS);
  vec4 depths = vec4(planes & 0xff) * point.x + vec4(planes & 0xff00) * (point.y / 256.0)
    + vec4(planes & 0xff0000) * (point.z / 65536.0) + vec4(planes >> 24) / float(PLANE_OFFSET_STEPS);
  return min(min(depths.x, depths.y), min(depths.z, depths.w)) - 128.0 * (point.x + point.y + point.z);
}

void readProbes(Surface s, vec3 toEye) {
#ifdef PASS_POSITION
  vec3 position = fragmentPosition.xyz;
#else
  vec3 position = s.position;
#endif
  // With anti-aliasing, a pixel's centre can lie beyond its triangle, and so behind the next wall.
  position += toEye * min(length(fwidth(position)), 0.05 * length(position));
  // A rough non-metal reflects so little that the light about its normal will do.
#ifdef RADIANCE_LIT
  float mirrors = 1.0;
#else
  float mirrors = max(s.metallic * (1.0 - square(s.roughness)), saturate(2.25 - 5.0 * s.roughness));
#ifdef CLEARCOAT
  mirrors = max(mirrors, s.clearcoat);
#endif
#endif
  vec2 aroundPoint = tilePoint(s.normal);
  vec2 mirroredPoint = mirrors > 0.0 ? tilePoint(mix(s.normal, reflect(-toEye, s.normal), mirrors)) : aroundPoint;

  probeAround = probeMirrored = vec4(0.0);
  probeShare = 0.0;
  probeSky = 1.0;
  for (int level = 0; level < int(probes.count) && probeShare < 0.998; level++) {
    vec4 scale = probes.levels[3 * level];
    vec4 window = probes.levels[3 * level + 1];
    vec3 place = position * scale.w + scale.xyz + s.smoothNormal * PROBE_LIFT;
    float cover = saturate((window.w - 1.0 - maxOf(abs(place - window.xyz))) / PROBE_RIM) * probes.levels[3 * level + 2].x;
    if (cover <= 0.0 || maxOf(abs(place - float(PROBE_SIDE / 2))) >= float(PROBE_SIDE / 2)) continue;

    uvec3 cell = uvec3(place);
    uint index = ((uint(level * PROBE_SIDE) + cell.z) * uint(PROBE_SIDE) + cell.y) * uint(PROBE_SIDE) + cell.x;
    uvec4 eight = probeTexel(index >> 3, 0);
    uvec2 four = (index & 4u) == 0u ? eight.xy : eight.zw;
    uint record = (((index & 2u) == 0u ? four.x : four.y) >> (16u * (index & 1u))) & 0xffffu;
    if (record == 0u) continue;
    uvec4 corners = probeTexel(record, CORNERS_ROW);

    vec3 within = place - vec3(cell);
    vec3 tested = within + toEye * PROBE_PULL;
    vec4 around = vec4(0.0);
    vec4 mirrored = vec4(0.0);
    vec4 darkest = vec4(HALF_MAX);
    float total = 0.0;
    float present = 0.0;
    for (int k = 0; k < 8; k++) {
      vec3 corner = vec3(k & 1, (k >> 1) & 1, k >> 2);
      uint probe = (corners[k >> 1] >> (16 * (k & 1))) & 0xffffu;
      vec3 nearness = 1.0 - abs(within - corner);
      float weight = probe == 0u ? 0.0 : nearness.x * nearness.y * nearness.z;
      present += weight;
      float depth = depthInsideProbe(probe, tested - corner);
      if (depth > -0.06) {
        weight *= saturate(depth / PLANE_RAMP);
        vec2 tile = tileCorner(probe);
        vec4 light = tileAt(tile + aroundPoint);
        darkest = min(darkest, light);
        around += weight * light;
        total += weight;
        if (mirrors > 0.0) mirrored += weight * tileAt(tile + mirroredPoint);
      }
    }
    cover *= present;
    probeSky *= 1.0 - cover;
    if (darkest.a == HALF_MAX) continue;
    // In a crease, rounding can put a point just behind every probe's planes. The darkest cannot be a leak.
    const float LEAST = 1e-4;
    float share = (1.0 - probeShare) * cover;
    around = (around + LEAST * darkest) * (share / (total + LEAST));
    probeAround += around;
    probeMirrored += mirrors > 0.0 ? (mirrored + LEAST * darkest) * (share / (total + LEAST)) : around;
    probeShare += share;
  }
  probeSky = probeSky < 0.002 ? 0.0 : probeSky;
  // Where the coarse levels had nothing either, the finer ones' light stands for the whole.
  float gain = (1.0 - probeSky) / max(probeShare, 1e-4);
  probeAround *= gain;
  probeMirrored *= gain;
}

void probeDiffuse(inout vec4 local) {
  local = vec4(probeAround.rgb, probeSky);
}

// The more of a lobe is open, the more of it shows the sky itself, which is sharper than any probe.
void probeSpecular(vec3 normal, vec3 toEye, float roughness, inout vec4 local) {
  float sharp = smoothstep(0.15, 0.55, probeMirrored.a / max(1.0 - probeSky, 1e-4)) * saturate(2.5 - 2.5 * roughness);
  local = vec4(probeMirrored.rgb * (1.0 - sharp), mix(probeSky, 1.0, sharp));
}
