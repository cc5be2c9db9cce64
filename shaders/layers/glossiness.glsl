// The older specular-glossiness model keeps smoothness, not roughness, in a texture's alpha.

void readGlossiness(inout Surface s) {
#ifdef GLOSSINESS_MAP
  s.roughness = 1.0 - (1.0 - s.roughness) * readMap(glossinessTexture, GLOSSINESS_MAP).a;
#endif
}
