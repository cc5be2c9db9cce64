// The light on a sprite or a particle, as a factor on its colour. A sprite is a matt sheet. A particle stands for a ball
// of something that scatters, so it is lit from behind too.

// Shading asks for this in place of glTF's BRDF.
#define RADIANCE_LIT
vec3 radianceDirect(Surface s, vec3 toLight, vec3 toEye) {
  return s.baseColor * (dot(s.normal, toLight) / PI);
}

#ifdef LOOKS
// Wrapped lighting: the side that faces away gets a fifth.
void scatterLight(inout Surface s, vec3 toLight) {
  s.baseColor *= 0.6 + 0.4 * dot(s.normal, toLight);
  s.normal = toLight;
#ifdef SHADOWS
  receiverNormal = receiverSmoothNormal = toLight;
#endif
}

// A lamp inside the ball lights all of it, and not just the point that it touches.
void spreadLight(inout float squaredDistance) {
  squaredDistance += 0.25 * square(quadNormal.w);
}
#endif

#include "../shading/direct-light.glsl"

vec3 lightOnQuad(bool lit, vec3 toEye, vec3 bumps) {
  Surface s;
  s.position = fragmentPosition.xyz;
  s.worldPosition = fragmentPosition.xyz + view.originLow + view.originHigh;
#ifdef LOOKS
  s.faceNormal = s.smoothNormal = toEye;
  s.normal = normalize(quadNormal.xyz + bumps + toEye * sqrt(max(1.0 - dot(quadNormal.xyz, quadNormal.xyz), 0.05)));
#else
  s.faceNormal = s.smoothNormal = s.normal = dot(quadNormal.xyz, toEye) < 0.0 ? -quadNormal.xyz : quadNormal.xyz;
#endif
  s.clearcoatNormal = s.normal;
  s.uv = s.uv1 = vec2(0.0);
  s.baseColor = vec3(1.0);
  s.emissive = s.f0 = s.sheenColor = vec3(0.0);
  s.alpha = s.occlusion = s.roughness = 1.0;
  s.metallic = s.f90 = s.clearcoat = s.clearcoatRoughness = s.sheenRoughness = s.transmission = 0.0;
  surfaceFaceNormal = surfaceSmoothNormal = s.faceNormal;
  positionPerPixel = mat2x3(dFdx(fragmentPosition.xyz), dFdy(fragmentPosition.xyz));
#ifdef SHADOWS
  beginShadows(toEye);
#endif
  if (!lit) return vec3(1.0);
#ifdef NO_LIGHT
  return vec3(0.65);
#else
  vec3 diffuse = vec3(0.0), specular = vec3(0.0);
#ifdef ENVIRONMENT
  environmentLight(s, toEye, diffuse, specular);
#endif
#hook indirect(s, toEye, diffuse, specular)
  return directLight(s, toEye) + diffuse;
#endif
}
