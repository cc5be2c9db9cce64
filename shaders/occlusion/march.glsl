// Marches cosine-weighted rays through the depth map, at half resolution (Sourimant, Gautron and Marvie, "Poisson disk
// ray-marched ambient occlusion", 2011). Each texel of a 3 × 3 tile takes its own ninth of one spiral of rays.
#include "./lens.glsl"

uniform sampler2D depthMap;
uniform usampler2D distanceMap;
// The sideways run of a pixel's line of sight for each unit ahead: xy × pixel + zw.
uniform vec4 sightFromPixel;
// Per texel. As a uniform it keeps compilers from unrolling the outer loop, which would take them far longer.
uniform int rays;

// The visibility, and the surface's plane: its depth, and that depth's change per pixel along x and y.
layout(location = 0) out uvec4 marched;

#if BOUNCE
uniform sampler2D colorMap;
uniform float brightest;
// The light at the hits, weighted as their occlusion is, and the sum of those weights.
layout(location = 1) out vec4 gathered;
#endif

const float GOLDEN_ANGLE = 2.39996323;
const float NEXT_RAY = 9.0 * GOLDEN_ANGLE;

// A ray is a cone this wide for its length, which a surface covers by degrees. Thin rays would be grainy.
const float CONE = 0.87;

// The depth map shows only the fronts of things, so this is the chance that a step behind one is inside it. Its
// thickness is taken to be what the step may have pierced, plus more the farther the ray has gone, and less where it
// floats high above the point's plane. A ray that has already passed behind something has shown it to be thin.
// The weights are a least-squares fit to ray tracing: see docs/occlusion.md.
float chanceInside(vec2 before, vec2 after, float away, float height) {
  float thickness = 0.12 + 1.74 * (after.x - before.x) + (0.55 - 0.46 * away) * after.x - 0.22 * min(height, 1.0);
  float atSurface = min((before.y > 0.0 ? 0.44 : 0.96) + 0.16 * away, 1.0);
  // Some things are solid a long way back, such as a wall seen from above. Without them a rim beside it is too bright.
  return max(atSurface * clamp(1.5 - 1.5 * after.y / max(thickness, 0.01), 0.0, 1.0), 0.12 * min(1.0 - after.y, 1.0));
}

const float UNKNOWN = 2.0;

// The smaller of the two one-sided differences, since the larger may cross an edge. Sky and off-screen do not count.
float depthSlope(vec2 pixel, vec2 axis, float depth) {
  vec2 low = max(pixel - axis, 0.0), high = min(pixel + axis, lastPixel);
  float before = windowDepthAt(depthMap, ivec2(low)), after = windowDepthAt(depthMap, ivec2(high));
  float back = before < 1.0 && low != pixel ? depth - before : UNKNOWN;
  float forth = after < 1.0 && high != pixel ? after - depth : UNKNOWN;
  return abs(back) < abs(forth) ? back : forth;
}

vec2 origin;
float originAhead;
float originScale;

// How far behind the visible surface a point of a ray is. The ray is in texels (before perspective) and distance.
// Past the screen's edge, the edge's own texels stand in for what is not seen.
float behindSurface(vec3 ray, float travelled, out vec2 texel, out float surface) {
  float ahead = ray.z * travelled;
  vec2 moved = ray.xy * (travelled / max(originScale + footprint.z * ahead, 1e-6));
  texel = floor(clamp(origin + 0.5 + moved, vec2(0.0), 0.5 * lastPixel));
  surface = uintBitsToFloat(texelFetch(distanceMap, ivec2(texel), 0).r) - originAhead;
  return ahead - surface;
}

// Where the ray crosses the surface between two steps, each given as (distance travelled, depth behind the surface).
float crossing(vec2 before, vec2 after) {
  return mix(before.x, after.x, before.y > 0.0 ? 0.5 : min(before.y / min(before.y - after.y, -1e-9), 1.0));
}

void main() {
  origin = floor(gl_FragCoord.xy);
  vec2 pixel = 2.0 * origin;
  float depth = windowDepthAt(depthMap, ivec2(pixel));
  marched = floatBitsToUint(vec4(1.0, depth, 0.0, 0.0));
#if BOUNCE
  gathered = vec4(0.0);
#endif
  if (depth == 1.0) return;
  vec2 slopes = vec2(depthSlope(pixel, vec2(1.0, 0.0), depth), depthSlope(pixel, vec2(0.0, 1.0), depth));
  // A sliver with sky on both sides has no normal to send rays about.
  if (max(slopes.x, slopes.y) == UNKNOWN) return;

  originAhead = distanceAt(depth);
  originScale = footprint.z * originAhead + footprint.w;
  float aheadPerDepth =
    (distanceFromDepth.x - distanceFromDepth.z * originAhead) / (distanceFromDepth.z * depth + distanceFromDepth.w);
  vec2 sight = sightFromPixel.xy * pixel + sightFromPixel.zw;
  vec2 tilt = slopes * aheadPerDepth / (footprint.xy * originScale);
  vec3 normal = normalize(vec3(tilt, -1.0 - dot(tilt, sight)));

  // Rodrigues' rotation from the direction that faces the camera. No visible surface faces the opposite way.
  vec2 bend = normal.xy / (1.0 - normal.z);
  mat3 rayFromLocal = mat3(vec3(vec2(1.0, 0.0) - bend.x * normal.xy, normal.x),
                           vec3(vec2(0.0, 1.0) - bend.y * normal.xy, normal.y), normal);
  vec2 texelSize = 2.0 * footprint.xy;
  for (int i = 0; i < 3; i++) rayFromLocal[i].xy = (rayFromLocal[i].xy - rayFromLocal[i].z * sight) / texelSize;

  // Only a texel that rises above the point's own plane can occlude it, so a flat surface never darkens itself.
  vec3 rise = vec3(normal.xy * texelSize, dot(normal, vec3(sight, 1.0)));
  float noise = -rise.z * aheadPerDepth * DEPTH_NOISE;
  float noisePerLength = 0.03 + noise / (footprint.y * originScale);

  // This order spreads every row and column of the tile over the spiral, for where an edge leaves only those.
  ivec2 cell = ivec2(origin) % 3;
  float first = float((cell.x + 2 * cell.y) % 3 * 3 + (cell.x + cell.y) % 3);
  vec2 heading = vec2(cos(first * GOLDEN_ANGLE), sin(first * GOLDEN_ANGLE));
  float occlusion = 0.0, hidden = 0.0;

  // SwiftShader runs the body of a `for` loop one time too many, and that of a `do` loop not.
  int r = 0;
  do {
    float index = first + 9.0 * float(r);
    float spread = (index + 0.5) / float(9 * rays);
    vec3 ray = rayFromLocal * vec3(heading * sqrt(spread), sqrt(1.0 - spread));
    heading = mat2(cos(NEXT_RAY), sin(NEXT_RAY), -sin(NEXT_RAY), cos(NEXT_RAY)) * heading;

    float jitter = 0.4 + 0.6 * fract(index * 0.7548777);
    float unblocked = 1.0, rayOcclusion = 0.0, likeliest = 0.0;
    vec2 before = vec2(0.0), hitTexel = origin;
    vec4 hitStep = vec4(0.0);
    int s = 0;
    do {
      // Steps crowd near the point, where a hit counts for most.
      float share = (float(s) + jitter) / float(STEPS);
      float travelled = share * (0.15 + 0.85 * share), surface;
      vec2 texel;
      vec2 after = vec2(travelled, behindSurface(ray, travelled, texel, surface));
      float height = dot(rise.xy, texel - origin) * (originScale + footprint.z * surface) + rise.z * surface;
      float covered = height > noise + noisePerLength * travelled ? clamp(0.5 + after.y / (CONE * travelled), 0.0, 1.0) : 0.0;
      float hit = unblocked * covered * chanceInside(before, after, ray.z, height);
      rayOcclusion += hit * (1.0 - sqrt(crossing(before, after)));
      unblocked -= hit;
      hidden += covered * unblocked;
#if BOUNCE || SUBDIVISIONS
      if (hit > likeliest) {
        likeliest = hit;
        hitTexel = texel;
        hitStep = vec4(before, after);
      }
#endif
      before = vec2(travelled, covered > 0.0 ? after.y : min(after.y, 0.0));
    } while (++s < STEPS);

#if SUBDIVISIONS
    if (hitStep.y <= 0.0 && hitStep.w > 0.0) {
      rayOcclusion += likeliest * sqrt(crossing(hitStep.xy, hitStep.zw));
      for (int i = 0; i < SUBDIVISIONS; i++) {
        float middle = 0.5 * (hitStep.x + hitStep.z), surface;
        vec2 texel;
        vec2 probe = vec2(middle, behindSurface(ray, middle, texel, surface));
        hitStep = probe.y > 0.0 ? vec4(hitStep.xy, probe) : vec4(probe, hitStep.zw);
      }
      rayOcclusion -= likeliest * sqrt(crossing(hitStep.xy, hitStep.zw));
    }
#endif
#if BOUNCE
    // A glint is capped: one ray that found it would flash across a whole tile.
    vec3 light = texelFetch(colorMap, 2 * ivec2(hitTexel), 0).rgb;
    gathered += rayOcclusion * vec4(light * (brightest / max(max(light.r, light.g), max(light.b, brightest))), 1.0);
#endif
    occlusion += rayOcclusion;
  } while (++r < rays);

  // A step hidden behind something nearer saw nothing, which is not the same as open air. It is left out of the mean.
  float visibility = max(1.0 - occlusion / (float(rays) - 0.95 * hidden / float(STEPS)), 0.0);
  marched = floatBitsToUint(vec4(visibility, depth, slopes));
}
