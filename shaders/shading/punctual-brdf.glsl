// glTF's BRDF for one direction of light: GGX with height-correlated masking and Schlick's Fresnel over Lambert,
// under the material's layers.

#include "../common/albedo.glsl"

// Below this a point light's highlight is smaller than a pixel, and flickers.
const float LEAST_ROUGHNESS = 0.05;

float schlickWeight(float cosine) {
  float x = 1.0 - cosine;
  float xx = x * x;
  return xx * xx * x;
}

// The distribution times the visibility, times n·l.
float ggxLobe(vec3 n, vec3 toLight, vec3 toEye, vec3 halfway, float roughness) {
  float aa = square(square(max(roughness, LEAST_ROUGHNESS)));
  float nl = saturate(dot(n, toLight));
  float nv = max(abs(dot(n, toEye)), 1e-4);
  float spread = square(saturate(dot(n, halfway))) * (aa - 1.0) + 1.0;
  float masking = nl * sqrt(mix(nv * nv, 1.0, aa)) + nv * sqrt(mix(nl * nl, 1.0, aa));
  return (0.5 / PI) * aa * nl / (spread * spread * masking);
}

// GGX counts one bounce among the microfacets, and so loses over half the light of a rough metal. This factor gives back
// the later bounces, each tinted once more, as the environment's light does. It is the same for every light.
vec3 energyCompensation(Surface s, vec3 toEye) {
  // The same arguments as in environmentLight, so that a compiler can work it out once.
  vec2 albedo = ggxAlbedo(clamp(dot(s.normal, toEye), 1e-4, 1.0), s.roughness);
  return 1.0 / (1.0 - min(mix(s.f0, s.baseColor, s.metallic), 1.0) * (1.0 - albedo.x - albedo.y));
}

// The BRDF times n·l.
vec3 standardDirect(Surface s, vec3 toLight, vec3 toEye, vec3 compensation) {
  vec3 halfway = normalize(toLight + toEye + s.normal * 1e-6);
  float nl = saturate(dot(s.normal, toLight));
  float grazing = schlickWeight(saturate(dot(toEye, halfway)));
  vec3 dielectric = mix(s.f0, vec3(s.f90), grazing);
  vec3 fresnel = mix(dielectric, mix(s.baseColor, vec3(1.0), grazing), s.metallic);
  float scattered = (1.0 - s.metallic) * (1.0 - maxOf(dielectric)) * (1.0 - s.transmission);
  float lobe = ggxLobe(s.normal, toLight, toEye, halfway, s.roughness);
#hook lobe(s, toLight, toEye, halfway, lobe)
  vec3 reflected = s.baseColor * (scattered * nl / PI) + fresnel * compensation * lobe;
#hook direct(s, toLight, toEye, halfway, reflected)
  return reflected;
}
