// The share of a non-metal's diffuse light that passes through it instead.

void readTransmission(inout Surface s) {
  s.transmission = material.transmission;
#ifdef TRANSMISSION_MAP
  s.transmission *= texture(transmissionTexture, uvOf(s, TRANSMISSION_MAP)).r;
#endif
}

// From shading/punctual-brdf.glsl, which follows.
float schlickWeight(float cosine);

// One alpha serves all three channels, so tinted glass darkens what is behind it but does not colour it.
void transmit(Surface s, vec3 toEye, float transmittance, inout vec3 light, inout float coverage) {
  float reflectance = mix(maxOf(s.f0), s.f90, schlickWeight(saturate(dot(s.normal, toEye))));
  coverage *= 1.0 - s.transmission * (1.0 - s.metallic) * (1.0 - reflectance) * saturate(luminance(s.baseColor));
}
