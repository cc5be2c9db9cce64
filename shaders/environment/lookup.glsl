// Light from the environment: a sun disc in closed form, and three bilinear lookups in one prefiltered atlas for
// the rest. Directions are in world space, and Environment.intensity is applied.
#include "../common/math.glsl"
#include "../common/albedo.glsl"
#include "./turn.glsl"

uniform sampler2D environmentAtlas;

// Where a direction of any length falls: xy within a unit circle, and z = 0.5 above the horizon or 1.5 below.
vec3 atlasPoint(vec3 direction) {
  return vec3(mapFromWorld(direction).xz / (length(direction) + abs(direction.y)), direction.y < 0.0 ? 1.5 : 0.5);
}

// One level of the atlas, whose layout bake-plan.ts describes. `power` is 2 to the level.
vec3 atlasAt(vec3 point, float level, float power) {
  float size = float(TILE_GROWTH) * power + float(TILE_BASE);
  vec2 centre = vec2(1.5 * size + float(TILE_BASE) * (level - 1.0) - float(TILE_GROWTH), point.z * size);
  return textureLod(environmentAtlas, (centre + point.xy * (0.5 * size - 1.0)) * environment.atlasTexel, 0.0).rgb;
}

// Irradiance over pi, without the disc. Seen head-on, GGX of roughness 1 is the cosine lobe.
vec3 environmentIrradiance(vec3 normal) {
  return atlasAt(atlasPoint(normal), 0.0, 1.0) * environment.scale;
}

// Radiance around a direction of any length, without the disc, blurred as GGX blurs it when seen head-on.
vec3 environmentRadiance(vec3 direction, float roughness) {
  float level = clamp(float(TOP_LEVEL) - roughness * (LEVEL_SLOPE - LEVEL_CURVE * roughness), 0.0, environment.topLevel);
  float below = floor(level);
  float power = float(1 << int(below));
  vec3 point = atlasPoint(direction);
  return mix(atlasAt(point, below, power), atlasAt(point, below + 1.0, 2.0 * power), level - below) * environment.scale;
}

// The mean radiance in a GGX lobe, without the disc. At a slant, masking cuts off the side of the lobe that is nearer
// the surface, so its centre leans to the normal. The lean and the change of width are fitted to integrals of real skies.
vec3 environmentReflection(vec3 normal, vec3 view, float NoV, float roughness) {
  float alpha = roughness * roughness;
  float lean = alpha * alpha / (alpha * alpha + (1.0 - alpha) * mix(0.3 * alpha, 0.5, NoV) + 1e-9);
  float widening = 1.6 * (roughness - 0.45) * (roughness - alpha) * (1.0 - NoV * NoV);
  return environmentRadiance(mix(2.0 * NoV * normal - view, normal, lean), roughness + widening);
}

// GGX's distribution averaged over a disc of half vectors, whose radius has the square `disc2`. Near its peak, GGX is
// the kernel of radiative transfer between parallel planes, so the average is the form factor of an offset disc.
// It has the disc's own edge on a mirror, GGX's own tail on a rough surface, and the same energy on both.
float discGgx(float sine2, float alpha2, float disc2) {
  float offset = sine2 * (1.0 - alpha2) + alpha2 - disc2;
  float root = sqrt(offset * offset + 4.0 * alpha2 * disc2);
  // Two forms of one expression, each free of cancellation on its own side of the disc's edge.
  return (offset > 0.0 ? 2.0 * alpha2 / (root + offset) : (root - offset) / (2.0 * disc2)) / (PI * root);
}

// What GGX reflects of the disc, over its irradiance: F0 * x + F90 * y.
vec2 environmentSunGgx(vec3 normal, vec3 view, float NoV, float roughness) {
  float NoL = saturate(dot(normal, environment.sunDirection));
  vec3 halfway = view + environment.sunDirection;
  float length2 = dot(halfway, halfway) + 1e-8;
  float VoH = 0.5 * sqrt(length2);
  vec3 tilt = cross(normal, halfway);
  float alpha = max(roughness * roughness, 1e-4);
  float alpha2 = alpha * alpha;
  float distribution = discGgx(dot(tilt, tilt) / length2, alpha2, environment.sunRadius * environment.sunRadius / (4.0 * VoH));
  float masking = NoL * sqrt(mix(NoV * NoV, 1.0, alpha2)) + NoV * sqrt(mix(NoL * NoL, 1.0, alpha2));
  float schlick = square(square(1.0 - VoH)) * saturate(1.0 - VoH);
  return vec2(1.0 - schlick, schlick) * (0.5 * distribution * NoL / (masking + 1e-9));
}
