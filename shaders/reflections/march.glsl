// Reflections by ray marching through captured depth. The hit is blurred by the width that the lobe has reached there.
#include "../mesh/surface.glsl"
#include "./captures.glsl"
#include "./screen-trace.glsl"

// In the cube, a thing is taken to be this thick, as a share of its distance.
const float MIRROR_THICKNESS = 0.14;
const int MIRROR_HALVINGS = 5;

vec3 mirrorPosition;
float mirrorMetallic;
// Radians by which the reflection turns from one pixel to the next.
float mirrorSpread;

void locateMirror(Surface s, vec3 toEye) {
#ifdef PASS_POSITION
  mirrorPosition = fragmentPosition.xyz;
#else
  mirrorPosition = s.position;
#endif
#ifdef RADIANCE_LIT
  mirrorMetallic = 1.0;
#else
  mirrorMetallic = s.metallic;
#endif
  mirrorSpread = min(length(fwidth(s.normal)), 0.2) + 1e-4;
}

// How far a ray goes, as if the scene were a smooth shell around the cube. It misses small things, but never jumps.
float travelToShell(vec3 start, vec3 ray, float range) {
  vec3 offset = start + reflections.cubeOffset;
  float travel = range;
  for (float stride = 1.0; stride > 0.2; stride *= 0.65) {
    vec3 point = offset + ray * travel;
    float hidden = length(point) * textureLod(reflectionCube, point, log2(reflections.cubeTexels) - 1.5).a;
    travel *= exp2(stride * clamp(2.0 - 2.0 * hidden, -1.0, 1.0));
  }
  return travel;
}

// Steps of `along`, from 0 to 1, are about even as the camera sees them, and end very far away.
float travelAt(float along, float range) {
  return range * along / (1.002 - along);
}

// How far a ray goes before it meets what is in the cube. Each step in which it goes out of sight, or comes back, is halved
// down to the place: there it either meets a surface, or passes behind an outline and goes on.
float travelInCube(vec3 start, vec3 ray, float range, float done) {
  // The ends of the step: how far along each is, and its hiddenness.
  vec2 before = vec2(1.002 * done / (range + done), 0.99);
  vec2 after, stepEnd;
  float lastSeen = 1.0;
  // The steps that are left fall where they would have from the start, so that neighbouring rays agree.
  int steps = min(int(float(MIRROR_STEPS) * (sqrt(0.09 + 2.8 * before.x) - 0.3) / 1.4), MIRROR_STEPS - 1);
  int halvings = 0;
  int left = MIRROR_STEPS + 3 * MIRROR_HALVINGS;
  do {
    float stride = float(halvings == 0 ? ++steps : steps) / float(MIRROR_STEPS);
    float along = halvings > 0 ? 0.5 * (before.x + after.x) : stride * (0.3 + 0.7 * stride);
    vec2 here = vec2(along, hiddenness(start + ray * travelAt(along, range)));
    bool crossed = (here.y > 1.0) != (before.y > 1.0);
    if (crossed) after = here;
    else before = here;
    if (halvings == 0) {
      stepEnd = here;
      if (crossed) halvings = MIRROR_HALVINGS;
    } else if (--halvings == 0) {
      bool entering = after.y > 1.0;
      float travel = travelAt(before.x, range);
      float slack = 2.0 * (travelAt(after.x, range) - travel) / length(start + ray * travel);
      bool met = max(before.y, after.y) < 1.0 + MIRROR_THICKNESS + slack && min(before.y, after.y) > 0.0;
      if (met) return travelAt(entering ? after.x : before.x, range);
      // If the ray stays hidden, what was beside the outline is the best guess at what it meets.
      lastSeen = entering ? max(2.0 * before.x - after.x - 0.01, 0.0) : 1.0;
      before = stepEnd;
    }
  } while (--left > 0 && (steps < MIRROR_STEPS || halvings > 0));
  return travelAt(lastSeen, range);
}

void mirrorSpecular(vec3 normal, vec3 toEye, float roughness, inout vec4 local) {
  // A blurred reflection in a non-metal is too faint to be worth looking up.
  float share = reflections.strength * saturate((mix(0.5, 0.8, mirrorMetallic) - roughness) * 5.0);
  if (share <= 0.0) return;
  vec3 ray = reflect(-toEye, normal);
  float range = length(mirrorPosition);
  // The ray starts most of a texel above the surface, which the picture holds as steps.
  float texel = reflections.pictureTexels > 0.0 ? 0.8 * mix(1.0, range, view.eye.w) / reflections.pictureTexels : 0.0;
  vec3 start = mirrorPosition + normal * max(0.006 * range, texel);
  // One ray has sharp outlines, which a wide lobe should not show.
  float sharp = saturate((0.28 - roughness) * 10.0);
  float nearness = 0.0;
  pictureShift = vec2(0.0);
  if (sharp < 1.0) nearness += (1.0 - sharp) / travelToShell(start, ray, range);
  if (sharp > 0.0) {
    bool hit, hidden;
    float farthest = travelAt(1.0, range);
    float travel = travelInPicture(start, ray, farthest, hit, hidden);
    // What lies at the ray's end is out of sight, so the probes or the sky are the better guess.
    if (hidden && travel == farthest) share *= 1.0 - sharp;
    if (!hit && travel < farthest) travel = travelInCube(start, ray, range, travel);
    nearness += sharp / max(travel, 1e-3 * range);
  }

  // At a slant the lobe is longer than it is wide. GGX has a broad skirt too.
  vec3 point = start + ray / nearness;
  float NoV = saturate(dot(normal, toEye));
  float height = max(2.4 * roughness * roughness, mirrorSpread) / nearness;
  vec3 upwards = (normal - ray * NoV) * (height * 0.5);
  float width = height * max(NoV, 0.6);
  vec4 seen = vec4(0.0);
  float side = -1.0;
  do {
    seen += capturedAt(point + side * upwards, side == 0.0 ? 3.0 * height : width) * (side == 0.0 ? 0.3 : 0.35);
  } while (++side < 1.5);
  // Where there is only sky, the environment has it sharper, and has the sun.
  float sky = saturate(1.0 - 50.0 * seen.a);
  local = mix(local, vec4(seen.rgb * (1.0 - sky), sky), share);
}
