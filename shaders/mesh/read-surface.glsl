// Fills a Surface from the material's factors and textures.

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
  s.f0 = vec3(0.04);
  s.f90 = 1.0;
  s.sheenColor = vec3(0.0);
  s.clearcoat = s.clearcoatRoughness = s.sheenRoughness = s.transmission = 0.0;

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
#hook layers(s)

#ifdef CUSTOM_SURFACE
  describe(s);
#endif
#hook surface(s)
#ifdef ALPHA_MASK
  if (s.alpha < material.alphaCutoff) discard;
#endif
#ifndef ALPHA_BLEND
  s.alpha = 1.0;
#endif
  return s;
}
