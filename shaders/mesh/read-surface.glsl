// Fills a Surface from the material's factors and textures. X_MAP is defined, as an index, where the material has that texture.

#ifdef UV_TRANSFORM
vec2 uvOf(Surface s, int map) {
  vec4 u = material.uvTransforms[2 * map];
  vec4 v = material.uvTransforms[2 * map + 1];
  vec3 uv = vec3(u.w > 0.0 ? s.uv1 : s.uv, 1.0);
  return vec2(dot(u.xyz, uv), dot(v.xyz, uv));
}
#else
vec2 uvOf(Surface s, int map) { return s.uv; }
#endif

vec3 mappedNormal(Surface s, sampler2D map, vec2 uv, float scale) {
  vec3 n = s.smoothNormal;
  float side = gl_FrontFacing ? 1.0 : -1.0;
#ifdef HAS_TANGENT
  vec3 right = normalize(fragmentTangent.xyz) * side;
  vec3 up = cross(n, right) * fragmentTangent.w * side;
#else
  // Without tangents: the directions on the surface in which u grows and v shrinks.
  vec2 du = vec2(dFdx(uv.x), dFdy(uv.x));
  vec2 dv = vec2(dFdx(uv.y), dFdy(uv.y));
  vec3 along = (dFdx(s.position) * dv.y - dFdy(s.position) * dv.x) * sign(du.x * dv.y - du.y * dv.x);
  along -= n * dot(n, along);
  vec3 right = along * inversesqrt(max(dot(along, along), 1e-36)) * side;
  vec3 up = cross(n, right) * sign(du.y * dv.x - du.x * dv.y);
#endif
  vec3 bump = texture(map, uv).xyz * 2.0 - 1.0;
  return normalize(mat3(right * scale, up * scale, n) * bump + n * 1e-6);
}

// Discards the fragment where the material is cut out.
Surface readSurface() {
  Surface s;
  s.position = vec3(0.0);
#ifdef PASS_POSITION
  s.position = fragmentPosition.xyz;
#endif
  s.worldPosition = s.position + view.originLow + view.originHigh;
#ifdef POINTS_OR_LINES
  s.faceNormal = normalize(view.eye.xyz - s.position * view.eye.w);
#else
  s.faceNormal = normalize(cross(normalize(dFdx(s.position)), normalize(dFdy(s.position))));
#endif
  s.smoothNormal = s.faceNormal;
#ifdef HAS_NORMAL
  s.smoothNormal = normalize(gl_FrontFacing ? fragmentNormal : -fragmentNormal);
#endif
  s.uv = s.uv1 = vec2(0.0);
#ifdef HAS_UV
  s.uv = fragmentUv;
#endif
#ifdef HAS_UV1
  s.uv1 = fragmentUv1;
#endif

  vec4 base = material.baseColor;
#ifdef HAS_COLOR
  base *= fragmentColor;
#endif
#ifdef BASE_COLOR_MAP
  base *= texture(baseColorTexture, uvOf(s, BASE_COLOR_MAP));
#endif
  s.baseColor = base.rgb;
  s.alpha = base.a;
  s.normal = s.clearcoatNormal = s.smoothNormal;
  s.emissive = material.emissive;
  s.occlusion = 1.0;
  s.metallic = material.metallic;
  s.roughness = material.roughness;
#ifdef OWN_REFLECTANCE
  s.f0 = material.f0;
  s.f90 = material.specular;
#else
  s.f0 = vec3(0.04);
  s.f90 = 1.0;
#endif
  s.clearcoat = material.clearcoat;
  s.clearcoatRoughness = material.clearcoatRoughness;
  s.sheenColor = material.sheenColor;
  s.sheenRoughness = material.sheenRoughness;
#ifdef TRANSMISSION
  s.transmission = material.transmission;
#else
  s.transmission = 0.0;
#endif

#ifdef NORMAL_MAP
  s.normal = mappedNormal(s, normalTexture, uvOf(s, NORMAL_MAP), material.normalScale);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
  vec4 finish = texture(metallicRoughnessTexture, uvOf(s, METALLIC_ROUGHNESS_MAP));
  s.roughness *= finish.g;
  s.metallic *= finish.b;
#endif
#ifdef EMISSIVE_MAP
  s.emissive *= texture(emissiveTexture, uvOf(s, EMISSIVE_MAP)).rgb;
#endif
#ifdef OCCLUSION_MAP
  s.occlusion = mix(1.0, texture(occlusionTexture, uvOf(s, OCCLUSION_MAP)).r, material.occlusionStrength);
#endif
#ifdef TRANSMISSION_MAP
  s.transmission *= texture(transmissionTexture, uvOf(s, TRANSMISSION_MAP)).r;
#endif
#ifdef CLEARCOAT_MAP
  s.clearcoat *= texture(clearcoatTexture, uvOf(s, CLEARCOAT_MAP)).r;
#endif
#ifdef CLEARCOAT_ROUGHNESS_MAP
  s.clearcoatRoughness *= texture(clearcoatRoughnessTexture, uvOf(s, CLEARCOAT_ROUGHNESS_MAP)).g;
#endif
#ifdef CLEARCOAT_NORMAL_MAP
  s.clearcoatNormal = mappedNormal(s, clearcoatNormalTexture, uvOf(s, CLEARCOAT_NORMAL_MAP), material.clearcoatNormalScale);
#endif
#ifdef SHEEN_COLOR_MAP
  s.sheenColor *= texture(sheenColorTexture, uvOf(s, SHEEN_COLOR_MAP)).rgb;
#endif
#ifdef SHEEN_ROUGHNESS_MAP
  s.sheenRoughness *= texture(sheenRoughnessTexture, uvOf(s, SHEEN_ROUGHNESS_MAP)).a;
#endif
#ifdef SPECULAR_MAP
  s.f90 *= texture(specularTexture, uvOf(s, SPECULAR_MAP)).a;
#endif
#ifdef SPECULAR_COLOR_MAP
  s.f0 *= texture(specularColorTexture, uvOf(s, SPECULAR_COLOR_MAP)).rgb;
#endif
  s.f0 = min(s.f0, 1.0) * s.f90;

#ifdef CUSTOM_SURFACE
  describe(s);
#endif
#ifdef ALPHA_MASK
  if (s.alpha < material.alphaCutoff) discard;
#endif
#ifndef ALPHA_BLEND
  s.alpha = 1.0;
#endif
  return s;
}
