// Fills a Surface from the material's factors and textures.

#ifdef ALPHA_MASK
#include "./mask.glsl"
#endif

Surface readSurface() {
  vec3 position = fragmentPosition.xyz;
  positionPerPixel = mat2x3(dFdx(position), dFdy(position));
#ifdef POINTS_OR_LINES
  surfaceFaceNormal = normalize(view.eye.xyz - position * view.eye.w);
#else
  surfaceFaceNormal = normalize(cross(positionPerPixel[0], positionPerPixel[1]));
#endif
#ifdef HAS_NORMAL
  surfaceSmoothNormal = normalize(gl_FrontFacing ? fragmentNormal : -fragmentNormal);
#else
  surfaceSmoothNormal = surfaceFaceNormal;
#endif

  Surface s;
  s.position = position;
  s.worldPosition = position + view.originLow + view.originHigh;
  s.faceNormal = surfaceFaceNormal;
  s.smoothNormal = surfaceSmoothNormal;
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
  float alphaFactor = base.a;
#ifdef BASE_COLOR_MAP
  vec4 texel = readMap(baseColorTexture, BASE_COLOR_MAP);
#ifdef PREMULTIPLIED_BASE
  texel.rgb = min(texel.rgb / max(texel.a, 1e-6), 1.0);
#endif
  base *= texel;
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
  s.normal = mappedNormal(normalTexture, NORMAL_MAP, material.normalScale);
#endif
#ifdef METALLIC_ROUGHNESS_MAP
  vec4 finish = readMap(metallicRoughnessTexture, METALLIC_ROUGHNESS_MAP);
  s.roughness *= finish.g;
  s.metallic *= finish.b;
#endif
#ifdef EMISSIVE_MAP
  s.emissive *= readMap(emissiveTexture, EMISSIVE_MAP).rgb;
#endif
#ifdef OCCLUSION_MAP
  s.occlusion = mix(1.0, readMap(occlusionTexture, OCCLUSION_MAP).r, material.occlusionStrength);
#endif
#hook layers(s)

#ifdef CUSTOM_SURFACE
  describe(s);
#endif
#hook surface(s)
#ifdef ALPHA_MASK
  surfaceCover = maskCover(s.alpha, alphaFactor);
#else
  surfaceCover = 1.0;
#endif
#ifndef ALPHA_BLEND
  s.alpha = ceil(surfaceCover);
#endif
  return s;
}
