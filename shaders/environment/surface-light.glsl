// What glTF's material reflects of the environment. Each layer passes on what it does not reflect, so a white
// surface under a white sky is white, whatever it is made of.
#include "../mesh/surface.glsl"
#include "./lookup.glsl"

// Has the passes that know of the scene around a surface look it up. Call it before any of what follows.
void locateSurface(Surface s, vec3 toEye) {
#hook locate(s, toEye)
}

// The light from the scene around the surface, and in alpha the share of the sky that is to be added to it.
vec4 localDiffuse() {
  vec4 local = vec4(0.0, 0.0, 0.0, 1.0);
#hook localDiffuse(local)
  return local;
}

vec4 localSpecular(vec3 normal, vec3 toEye, float roughness) {
  vec4 local = vec4(0.0, 0.0, 0.0, 1.0);
#hook localSpecular(normal, toEye, roughness, local)
  return local;
}

// Irradiance over pi, from the scene and from what shows of the sky and its disc.
vec3 ambientIrradiance(vec3 normal) {
  vec4 light = localDiffuse();
  float NoL = saturate(dot(normal, environment.sunDirection));
  if (light.a > 0.0) light.rgb += light.a * (environmentIrradiance(normal) + environment.sunIrradiance * (NoL / PI));
  return light.rgb;
}

// The mean radiance in a GGX lobe, from the scene and the sky. Alpha is the share that the disc is to have.
vec4 ambientReflection(vec3 normal, vec3 toEye, float NoV, float roughness) {
  vec4 light = localSpecular(normal, toEye, roughness);
  if (light.a > 0.0) light.rgb += light.a * environmentReflection(normal, toEye, NoV, roughness);
  return light;
}

// The environment's light in a GGX lobe whose albedo is `albedo`, as a factor on F0 and one on F90.
mat2x3 environmentLobe(vec3 normal, vec3 toEye, float NoV, float roughness, vec2 albedo) {
  vec4 ambient = ambientReflection(normal, toEye, NoV, roughness);
  mat2x3 light = outerProduct(ambient.rgb, albedo);
  if (environment.sunRadius > 0.0) {
    light += outerProduct(ambient.a * environment.sunIrradiance, environmentSunGgx(normal, toEye, NoV, roughness));
  }
  return light;
}

void environmentLight(Surface s, vec3 toEye, out vec3 diffuse, out vec3 specular) {
  locateSurface(s, toEye);
  float NoV = clamp(dot(s.normal, toEye), 1e-4, 1.0);
  vec2 albedo = ggxAlbedo(NoV, s.roughness);
  // What one bounce loses between the microfacets bounces again, tinted each time, and leaves in much the same lobe.
  float lost = 1.0 - albedo.x - albedo.y;
  vec3 plainGain = (1.0 - s.metallic) / (1.0 - min(s.f0, 1.0) * lost);
  vec3 metalGain = s.metallic / (1.0 - min(s.baseColor, 1.0) * lost);
  mat2x3 lobe = environmentLobe(s.normal, toEye, NoV, s.roughness, albedo);
#hook environmentLobe(s, toEye, NoV, albedo, lobe)
  specular = lobe[0] * (plainGain * s.f0 + metalGain * s.baseColor) + lobe[1] * (plainGain * s.f90 + metalGain);

  vec3 irradiance = ambientIrradiance(s.normal);
  diffuse = irradiance * s.baseColor * max(1.0 - s.metallic - maxOf(plainGain * (s.f0 * albedo.x + s.f90 * albedo.y)), 0.0);
#hook environment(s, toEye, irradiance, diffuse, specular)
}
