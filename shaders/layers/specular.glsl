// A non-metal's own reflectance, head-on and at a grazing angle.

void readSpecular(inout Surface s) {
  s.f0 = material.f0;
  s.f90 = material.specular;
#ifdef SPECULAR_MAP
  s.f90 *= readMap(specularTexture, SPECULAR_MAP).a;
#endif
#ifdef SPECULAR_COLOR_MAP
  s.f0 *= readMap(specularColorTexture, SPECULAR_COLOR_MAP).rgb;
#endif
  s.f0 = min(s.f0, 1.0) * s.f90;
}
