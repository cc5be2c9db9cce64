// Sheen: Estevez and Kulla's distribution with Neubelt's visibility. The layer below loses what the sheen reflects.

// From common/albedo.glsl, which follows.
float sheenAlbedo(float NoV, float roughness);

void readSheen(inout Surface s) {
  s.sheenColor = material.sheenColor;
  s.sheenRoughness = material.sheenRoughness;
#ifdef SHEEN_COLOR_MAP
  s.sheenColor *= readMap(sheenColorTexture, SHEEN_COLOR_MAP).rgb;
#endif
#ifdef SHEEN_ROUGHNESS_MAP
  s.sheenRoughness *= readMap(sheenRoughnessTexture, SHEEN_ROUGHNESS_MAP).a;
#endif
}

void sheenDirect(Surface s, vec3 toLight, vec3 toEye, vec3 halfway, inout vec3 reflected) {
  float nl = saturate(dot(s.normal, toLight));
  float nv = saturate(dot(s.normal, toEye));
  float sharpness = 1.0 / square(max(s.sheenRoughness, 0.07));
  float fibres = (2.0 + sharpness) * pow(max(1.0 - square(dot(s.normal, halfway)), 1e-7), 0.5 * sharpness) / (2.0 * PI);
  reflected *= 1.0 - sheenAlbedo(nv, s.sheenRoughness) * maxOf(s.sheenColor);
  reflected += s.sheenColor * fibres * nl * min(0.25 / (nl + nv - nl * nv + 1e-5), 1.0);
}

// Sheen is so broad that it gathers much the same light as a diffuse surface.
void sheenEnvironment(Surface s, vec3 toEye, vec3 irradiance, inout vec3 diffuse, inout vec3 specular) {
  vec3 sheen = s.sheenColor * sheenAlbedo(clamp(dot(s.normal, toEye), 1e-4, 1.0), s.sheenRoughness);
  diffuse *= 1.0 - maxOf(sheen);
  specular = specular * (1.0 - maxOf(sheen)) + sheen * irradiance;
}
