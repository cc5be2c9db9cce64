// Applies an instance's tint.

in vec4 tintFactors;
in vec3 tintEmission;
#ifdef CUSTOM_SURFACE
in vec4 tintNumbers;
#endif

// Before the game's `describe`, which may read the data.
void beginTint(Surface s) {
  tintOpacity = tintFactors.a;
#ifdef CUSTOM_SURFACE
  tintData = tintNumbers;
#endif
}

void tintSurface(inout Surface s) {
  s.baseColor *= tintFactors.rgb;
  s.emissive += tintEmission;
}

void fadeLight(Surface s, vec3 toEye, float transmittance, inout vec3 light, inout float coverage) {
  light *= tintOpacity;
  coverage *= tintOpacity;
}
