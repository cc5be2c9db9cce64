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
// A corner can reach into a cell whose probes are all outside the room. Where those that see a point have less than this
// weight, it steps back by so many cells along its line of sight, which stays in the room, and tries again.
const float PROBE_SURE = 0.04;
const float PROBE_RETREAT = 0.7;

// The light about the normal and about the reflection, each times the probes' share; and the share left to the plain sky.
vec4 probeAround;
vec4 probeMirrored;
float probeShare;
float probeSky;

ivec4 probeTexel(int index, int row) {
  return ivec4(texelFetch(probeTable, ivec2(index & (PROBE_TABLE_WIDTH - 1), (index >> PROBE_TABLE_SHIFT) + row), 0));
}

// Cells by which a point is inside each of a probe's planes. The bytes are masked in place, and the point scaled to suit.
vec4 depthsInsideProbe(int slot, float x, float y, float z) {
  ivec4 planes = probeTexel(slot, PLANES_ROW);
  return vec4(planes & 0xff) * x + vec4(planes & 0xff00) * (y / 256.0) + vec4(planes & 0xff0000) * (z / 65536.0)
    + vec4(planes >> 24) * (1.0 / float(PLANE_OFFSET_STEPS));
}

float leastOf(vec4 v) {
  return min(min(v.x, v.y), min(v.z, v.w));
}

// How far, from 0 to 1, a point is inside the planes of each probe on one side of its cell.
vec4 insideProbes(ivec4 slots, vec3 point) {
  const float STEP = 1.0 / float(PLANE_NORMAL_STEPS);
  vec3 near = point * STEP, far = near - STEP;
  vec4 depths = vec4(
    leastOf(depthsInsideProbe(slots.x, near.x, near.y, near.z)), leastOf(depthsInsideProbe(slots.y, near.x, far.y, near.z)),
    leastOf(depthsInsideProbe(slots.z, near.x, near.y, far.z)), leastOf(depthsInsideProbe(slots.w, near.x, far.y, far.z)));
  depths -= 128.0 * (near.x + near.y + near.z - STEP * vec4(0.0, 1.0, 1.0, 2.0));
  return clamp(depths * (1.0 / PLANE_RAMP), 0.0, 1.0);
}

// A point in a level's cells, and in w how much the level counts there.
vec4 placeInLevel(int level, vec3 position, vec3 normal) {
  vec4 scale = probes.levels[3 * level];
  vec4 window = probes.levels[3 * level + 1];
  vec3 place = position * scale.w + scale.xyz + normal * PROBE_LIFT;
  float cover = saturate((window.w - 1.0 - maxOf(abs(place - window.xyz))) / PROBE_RIM) * probes.levels[3 * level + 2].x;
  return vec4(place, maxOf(abs(place - float(PROBE_SIDE / 2))) < float(PROBE_SIDE / 2) ? cover : 0.0);
}

// The slots of the probes at a cell's eight corners, two to a number. Slot 0 is none.
ivec4 probesOfCell(int level, ivec3 cell) {
  int index = ((level * PROBE_SIDE + cell.z) * PROBE_SIDE + cell.y) * PROBE_SIDE + cell.x;
  ivec4 eight = probeTexel(index >> 3, 0);
  ivec2 four = (index & 4) == 0 ? eight.xy : eight.zw;
  int two = (index & 2) == 0 ? four.x : four.y;
  return probeTexel(((index & 1) == 0 ? two : two >> 16) & 0xffff, CORNERS_ROW);
}

// The sum of some corners' tiles at one point of each. A corner is its slot, and its weight in the upper 16 bits.
vec4 sumOfTiles(ivec4 low, ivec4 high, int left, vec2 point) {
  vec4 sum = vec4(0.0);
  do {
    int bit = left & -left;
    left ^= bit;
    ivec4 four = bit < 16 ? low : high;
    ivec2 two = (bit & 0x33) != 0 ? four.xy : four.zw;
    int corner = (bit & 0x55) != 0 ? two.x : two.y;
    sum += float(corner >> 16) * tileAt(tileCorner(corner & 0xffff) + point);
  } while (left != 0);
  return sum;
}

// Adds up to `room` of one level's light at a place. It returns how much of the cell has probes, and how sure they are.
vec2 addProbes(int level, vec3 place, float room, vec3 toEye, vec4 points, bool mirrors) {
  ivec4 pairs = probesOfCell(level, ivec3(place));
  vec3 within = fract(place);
  vec3 tested = within + toEye * PROBE_PULL;
  // The four corners on the cell's low side in x, and the four on its high side.
  ivec4 low = pairs & 0xffff;
  ivec4 high = (pairs >> 16) & 0xffff;
  const vec4 Y = vec4(0.0, 1.0, 0.0, 1.0);
  const vec4 Z = vec4(0.0, 0.0, 1.0, 1.0);
  vec4 across = (1.0 - abs(within.y - Y)) * (1.0 - abs(within.z - Z));
  vec4 lowWeights = across * (1.0 - within.x) * vec4(min(low, 1));
  vec4 highWeights = across * within.x * vec4(min(high, 1));
  float present = dot(lowWeights + highWeights, vec4(1.0));

  lowWeights *= insideProbes(low, tested);
  highWeights *= insideProbes(high, tested - vec3(1.0, 0.0, 0.0));
  float seen = dot(lowWeights + highWeights, vec4(1.0));
  float sure = min(seen / (PROBE_SURE * present + 1e-9), 1.0);
  float perWeight = 32767.0 / max(seen, 1e-9);
  lowWeights = floor(lowWeights * perWeight);
  highWeights = floor(highWeights * perWeight);
  low |= ivec4(lowWeights) << 16;
  high |= ivec4(highWeights) << 16;

  // About half of a cell's probes are behind its surface, so only the others are visited.
  int left = int(dot(min(lowWeights, 1.0) + 16.0 * min(highWeights, 1.0), vec4(1.0, 2.0, 4.0, 8.0)));
  float share = room * present * sure;
  // As a loop, the second lookup costs nothing where it is not needed, even on a rasteriser that runs both sides of an `if`.
  bool first = true;
  do {
    vec4 light = sumOfTiles(low, high, left, first ? points.xy : points.zw) * (share / 32767.0);
    if (first) probeAround += light;
    if (!first || !mirrors) probeMirrored += light;
    first = !first;
  } while (mirrors && !first);
  probeShare += share;
  return vec2(present, sure);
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
  // What the first try at a level has left to the second.
  float owed = 0.0;
  do {
    vec4 place = placeInLevel(level, position, s.smoothNormal);
    float room = owed > 0.0 ? owed * min(1e3 * place.w, 1.0) : (1.0 - probeShare) * place.w;
    vec2 found = vec2(0.0);
    if (room > 0.0) found = addProbes(level, place.xyz, room, toEye, vec4(aroundPoint, mirroredPoint), mirrors > 0.0);
    float lacking = found.x * (1.0 - found.y);
    if (owed == 0.0) probeSky *= 1.0 - place.w * found.x;
    owed = owed > 0.0 ? 0.0 : room * lacking;
    position += toEye * min(PROBE_RETREAT * lacking / probes.levels[3 * level].w, 0.5 * length(position));
    if (owed == 0.0) level++;
  } while (level < int(probes.count) && probeShare < 0.998);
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
