// Clear coat: a colourless GGX layer that passes on what it does not reflect.

// From shading/punctual-brdf.glsl, which follows.
float schlickWeight(float cosine);
float ggxLobe(vec3 n, vec3 toLight, vec3 toEye, vec3 halfway, float roughness);

void readClearcoat(inout Surface s) {
  s.clearcoat = material.clearcoat;
  s.clearcoatRoughness = material.clearcoatRoughness;
#ifdef CLEARCOAT_MAP
  s.clearcoat *= readMap(clearcoatTexture, CLEARCOAT_MAP).r;
#endif
#ifdef CLEARCOAT_ROUGHNESS_MAP
  s.clearcoatRoughness *= readMap(clearcoatRoughnessTexture, CLEARCOAT_ROUGHNESS_MAP).g;
#endif
#ifdef CLEARCOAT_NORMAL_MAP
  s.clearcoatNormal = mappedNormal(clearcoatNormalTexture, CLEARCOAT_NORMAL_MAP, material.clearcoatNormalScale);
#endif
}

float coatReflectance(Surface s, vec3 toEye) {
  return s.clearcoat * mix(0.04, 1.0, schlickWeight(saturate(dot(s.clearcoatNormal, toEye))));
}

void coatEmission(Surface s, vec3 toEye, inout vec3 emission) {
  emission *= 1.0 - coatReflectance(s, toEye);
}

void coatDirect(Surface s, vec3 toLight, vec3 toEye, vec3 halfway, inout vec3 reflected) {
  float lobe = ggxLobe(s.clearcoatNormal, toLight, toEye, halfway, s.clearcoatRoughness);
  reflected = mix(reflected, vec3(lobe), coatReflectance(s, toEye));
}

#ifdef ENVIRONMENT
// From environment/surface-light.glsl, which follows.
vec2 ggxAlbedo(float NoV, float roughness);
mat2x3 environmentLobe(vec3 normal, vec3 toEye, float NoV, float roughness, vec2 albedo);

void coatEnvironment(Surface s, vec3 toEye, vec3 irradiance, inout vec3 diffuse, inout vec3 specular) {
  float NoV = clamp(dot(s.clearcoatNormal, toEye), 1e-4, 1.0);
  vec2 albedo = ggxAlbedo(NoV, s.clearcoatRoughness);
  vec2 coat = vec2(0.04, 1.0) * s.clearcoat;
  float passed = 1.0 - dot(albedo, coat);
  diffuse *= passed;
  specular = specular * passed + environmentLobe(s.clearcoatNormal, toEye, NoV, s.clearcoatRoughness, albedo) * coat;
}
#endif
