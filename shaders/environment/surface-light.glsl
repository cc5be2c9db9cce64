// What glTF's material reflects of the environment. Each layer passes on what it does not reflect, so a white
// surface under a white sky is white, whatever it is made of.
#include "../mesh/surface.glsl"
#include "./lookup.glsl"

// The environment's light in a GGX lobe whose albedo is `albedo`, as a factor on F0 and one on F90.
mat2x3 environmentLobe(vec3 normal, vec3 toEye, float NoV, float roughness, vec2 albedo) {
  mat2x3 light = outerProduct(environmentReflection(normal, toEye, NoV, roughness), albedo);
  if (environment.sunRadius > 0.0) light += outerProduct(environment.sunIrradiance, environmentSunGgx(normal, toEye, NoV, roughness));
  return light;
}

void environmentLight(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular) {
  float NoV = clamp(dot(s.normal, toEye), 1e-4, 1.0);
  vec2 albedo = ggxAlbedo(NoV, s.roughness);
  // What one bounce loses between the microfacets bounces again, tinted each time, and leaves in much the same lobe.
  float lost = 1.0 - albedo.x - albedo.y;
  vec3 plainGain = (1.0 - s.metallic) / (1.0 - min(s.f0, 1.0) * lost);
  vec3 metalGain = s.metallic / (1.0 - min(s.baseColor, 1.0) * lost);
  mat2x3 lobe = environmentLobe(s.normal, toEye, NoV, s.roughness, albedo);
#hook environmentLobe(s, toEye, NoV, albedo, lobe)
  specular = lobe[0] * (plainGain * s.f0 + metalGain * s.baseColor) + lobe[1] * (plainGain * s.f90 + metalGain);

  float NoL = saturate(dot(s.normal, environment.sunDirection));
  vec3 irradiance = environmentIrradiance(s.normal) + environment.sunIrradiance * (NoL / PI);
  diffuse = irradiance * s.baseColor * max(1.0 - s.metallic - maxOf(plainGain * (s.f0 * albedo.x + s.f90 * albedo.y)), 0.0);
#hook environment(s, toEye, irradiance, diffuse, specular)
}
