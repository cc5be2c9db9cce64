// Thin-film interference, after Belcour and Barla (2017): the Airy sum's first two harmonics, weighted by the Fourier
// transform of the eye's colour matching functions. It is worked out once, for the angle of view, and handed to
// every light as the F0 for which Schlick's formula gives that colour.

// Gaussians fitted to the transform of CIE X, Y and Z, and X's second peak, at a path difference in nanometres.
vec3 filmSensitivity(float difference, vec3 shift) {
  float k = 2.0 * PI * difference;
  const vec4 HEIGHT = vec4(5.4856e-13, 4.4201e-13, 5.2481e-13, 9.7470e-14) / 1.0685e-16;
  const vec4 PLACE = vec4(1.6810e-3, 1.7953e-3, 2.2084e-3, 2.2399e-3);
  const vec4 VARIANCE = vec4(4.3278e-9, 9.3046e-9, 6.6121e-9, 4.5282e-9);
  vec4 xyzx = HEIGHT * sqrt(2.0 * PI * VARIANCE) * cos(PLACE * k + shift.xyzx) * exp(-VARIANCE * k * k);
  const mat3 RGB_FROM_XYZ = mat3(3.2405, -0.9693, 0.0556, -1.5371, 1.8760, -0.2040, -0.4985, 0.0416, 1.0572);
  // Divided by the colour of an even spectrum, which must come out white.
  return RGB_FROM_XYZ * vec3(xyzx.x + xyzx.w, xyzx.yz) / vec3(1.2049, 0.9483, 0.9088);
}

float fifthPower(float x) { return square(square(x)) * x; }

// The F0 that stands for a film on a base that reflects `baseF0`.
vec3 filmF0(vec3 baseF0, float NoV, float thickness) {
  // A film of no thickness is air.
  float ior = mix(1.0, material.iridescenceIor, smoothstep(0.0, 0.03, thickness));
  float cosInside = sqrt(max(1.0 - (1.0 - NoV * NoV) / (ior * ior), 0.0));
  float grazing = min(fifthPower(1.0 - NoV), 0.999);
  float top = mix(square((ior - 1.0) / (ior + 1.0)), 1.0, grazing);

  vec3 root = sqrt(clamp(baseF0, 0.0, 0.9999));
  vec3 baseIor = (1.0 + root) / (1.0 - root);
  vec3 amplitude = (baseIor - ior) / (baseIor + ior);
  vec3 bottom = mix(amplitude * amplitude, vec3(1.0), fifthPower(1.0 - cosInside));
  // A reflection off a denser medium turns the wave over. The top one always does, and the bottom one may undo that.
  vec3 shift = PI * (1.0 + step(baseIor, vec3(ior)));

  vec3 roundTrip = clamp(top * bottom, 1e-5, 0.9999);
  vec3 inner = square(1.0 - top) * bottom / (1.0 - roundTrip);
  vec3 reflected = top + inner;
  vec3 harmonic = inner - (1.0 - top);
  for (float order = 1.0; order <= 2.0; order++) {
    harmonic *= sqrt(roundTrip);
    reflected += 2.0 * harmonic * filmSensitivity(order * 2.0 * ior * thickness * cosInside, order * shift);
  }
  return clamp((reflected - grazing) / (1.0 - grazing), 0.0, 1.0);
}

void addFilm(inout Surface s) {
  float strength = material.iridescence;
  float thickness = material.iridescenceThickness.y;
#ifdef IRIDESCENCE_MAP
  strength *= readMap(iridescenceTexture, IRIDESCENCE_MAP).r;
#endif
#ifdef IRIDESCENCE_THICKNESS_MAP
  float share = readMap(iridescenceThicknessTexture, IRIDESCENCE_THICKNESS_MAP).g;
  thickness = mix(material.iridescenceThickness.x, thickness, share);
#endif
  if (thickness <= 0.0) return;
  float NoV = saturate(dot(s.normal, normalize(view.eye.xyz - fragmentPosition.xyz * view.eye.w)));
  if (s.metallic < 1.0) s.f0 = mix(s.f0, filmF0(s.f0, NoV, thickness), strength);
  if (s.metallic > 0.0) s.baseColor = mix(s.baseColor, filmF0(s.baseColor, NoV, thickness), strength * s.metallic);
}
