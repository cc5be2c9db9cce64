// Baked light. It takes the place of all other indirect diffuse light, and dims reflections where it is the darker.

vec3 bakedLight;

// From common/albedo.glsl and environment/surface-light.glsl, which follow.
vec2 ggxAlbedo(float NoV, float roughness);
vec3 ambientIrradiance(vec3 normal);

void readLightmap(Surface s) {
  bakedLight = vec3(material.lightmapIntensity);
#if defined(LIGHTMAP_MAP) && defined(HAS_UV) && !defined(HAS_UV1)
  mat2x4 transform = mat2x4(material.uvTransforms[2 * LIGHTMAP_MAP], material.uvTransforms[2 * LIGHTMAP_MAP + 1]);
  bakedLight *= texture(lightmapTexture, vec4(coveredUv, 1.0, 0.0) * transform).rgb;
#elif defined(LIGHTMAP_MAP)
  bakedLight *= readMap(lightmapTexture, LIGHTMAP_MAP).rgb;
#endif
}

void applyLightmap(Surface s, vec3 toEye, inout vec3 diffuse, inout vec3 specular) {
  vec2 albedo = ggxAlbedo(clamp(dot(s.normal, toEye), 1e-4, 1.0), s.roughness);
  float scattered = (1.0 - s.metallic) * (1.0 - s.transmission) * (1.0 - maxOf(s.f0) * albedo.x - s.f90 * albedo.y);
  diffuse = bakedLight * s.baseColor * scattered;
#ifdef ENVIRONMENT
  specular *= saturate(luminance(bakedLight) / (luminance(ambientIrradiance(s.normal)) + 1e-9));
#else
  // With nothing to reflect, the baked light stands for all that is around.
  specular = bakedLight * (mix(s.f0, s.baseColor, s.metallic) * albedo.x + mix(s.f90, 1.0, s.metallic) * albedo.y);
#endif
}
