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
// How far behind its planes a probe may still stand in, where there is no other.
const float PROBE_SLACK = 0.06;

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

// A point in a level's cells, and in w how much the level counts there.
vec4 placeInLevel(int level, vec3 position, vec3 normal) {
  vec4 scale = probes.levels[3 * level];
  vec4 window = probes.levels[3 * level + 1];
  vec3 place = position * scale.w + scale.xyz + normal * PROBE_LIFT;
  float cover = saturate((window.w - 1.0 - maxOf(abs(place - window.xyz))) / PROBE_RIM) * probes.levels[3 * level + 2].x;
  return vec4(place, maxOf(abs(place - float(PROBE_SIDE / 2))) < float(PROBE_SIDE / 2) ? cover : 0.0);
}

// The probes at a cell's eight corners, two to a number. Probe 0 is none.
uvec4 probesOfCell(int level, uvec3 cell) {
  uint index = ((uint(level * PROBE_SIDE) + cell.z) * uint(PROBE_SIDE) + cell.y) * uint(PROBE_SIDE) + cell.x;
  uvec4 eight = probeTexel(index >> 3, 0);
  uvec2 four = (index & 4u) == 0u ? eight.xy : eight.zw;
  return probeTexel((((index & 2u) == 0u ? four.x : four.y) >> (16u * (index & 1u))) & 0xffffu, CORNERS_ROW);
}

// Adds one level's light at a place, as far as finer levels have left room.
void addProbes(int level, vec4 place, vec3 toEye, vec2 aroundPoint, vec2 mirroredPoint, bool mirrors) {
  uvec4 pairs = probesOfCell(level, uvec3(place.xyz));
  vec3 within = fract(place.xyz);
  vec3 tested = within + toEye * PROBE_PULL;
  uvec4 low = pairs & 0xffffu;
  uvec4 high = pairs >> 16;
  // The four corners on the cell's low side in x, and the four on its high side.
  const vec4 Y = vec4(0.0, 1.0, 0.0, 1.0);
  const vec4 Z = vec4(0.0, 0.0, 1.0, 1.0);
  vec4 across = (1.0 - abs(within.y - Y)) * (1.0 - abs(within.z - Z));
  vec4 lowWeights = across * (1.0 - within.x) * vec4(min(low, 1u));
  vec4 highWeights = across * within.x * vec4(min(high, 1u));
  float cover = place.w * dot(lowWeights + highWeights, vec4(1.0));
  probeSky *= 1.0 - cover;

  vec4 lowDepths, highDepths;
  for (int k = 0; k < 4; k++) {
    lowDepths[k] = depthInsideProbe(low[k], tested - vec3(0.0, Y[k], Z[k]));
    highDepths[k] = depthInsideProbe(high[k], tested - vec3(1.0, Y[k], Z[k]));
  }
  lowWeights *= clamp(lowDepths / PLANE_RAMP, 0.0, 1.0);
  highWeights *= clamp(highDepths / PLANE_RAMP, 0.0, 1.0);

  // About half of a cell's probes are behind its surface, so only the others are visited.
  const vec4 BITS = vec4(1.0, 2.0, 4.0, 8.0);
  int left = int(dot(step(-PROBE_SLACK, lowDepths) + 16.0 * step(-PROBE_SLACK, highDepths), BITS));
  if (left == 0) return;
  vec4 around = vec4(0.0);
  vec4 mirrored = vec4(0.0);
  vec4 darkest = vec4(HALF_MAX);
  do {
    int bit = left & -left;
    left ^= bit;
    vec4 isLow = vec4(equal(ivec4(bit), ivec4(1, 2, 4, 8)));
    vec4 isHigh = vec4(equal(ivec4(bit), ivec4(16, 32, 64, 128)));
    float weight = dot(isLow, lowWeights) + dot(isHigh, highWeights);
    vec2 tile = tileCorner(uint(dot(isLow, vec4(low)) + dot(isHigh, vec4(high))));
    vec4 light = tileAt(tile + aroundPoint);
    darkest = min(darkest, light);
    around += weight * light;
    if (mirrors) light = tileAt(tile + mirroredPoint);
    mirrored += weight * light;
  } while (left != 0);
  // In a crease, rounding can put a point just behind every probe's planes. The darkest cannot be a leak.
  const float LEAST = 1e-4;
  float share = (1.0 - probeShare) * cover;
  float gain = share / (dot(lowWeights + highWeights, vec4(1.0)) + LEAST);
  probeAround += (around + LEAST * darkest) * gain;
  probeMirrored += (mirrored + LEAST * darkest) * gain;
  probeShare += share;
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
  int level = 0;
  while (level < int(probes.count) - 1 && placeInLevel(level, position, s.smoothNormal).w <= 0.0) level++;
  do {
    vec4 place = placeInLevel(level, position, s.smoothNormal);
    if (place.w > 0.0) addProbes(level, place, toEye, aroundPoint, mirroredPoint, mirrors > 0.0);
  } while (++level < int(probes.count) && probeShare < 0.998);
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
