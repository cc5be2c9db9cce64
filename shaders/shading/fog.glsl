// Exponential height fog. Without FOG it does nothing.

// The share of the light from `position`, relative to the view's origin, that reaches the eye.
float fogTransmittance(vec3 position, vec3 toEye) {
#ifdef FOG
  float path = max(dot(view.eye.xyz * view.eye.w - position, toEye) - fog.start, 0.0);
  float top = -fog.falloff * (position.y + view.originLow.y + view.originHigh.y);
  float rise = -fog.falloff * toEye.y * path;
  // The mean density along the path, taken from its denser end so that nothing overflows.
  float span = max(abs(rise), 1e-3);
  return exp(-fog.density * path * exp(min(top + max(rise, 0.0), 40.0)) * (1.0 - exp(-span)) / span);
#else
  return 1.0;
#endif
}

// The fog's own light, in front of an opaque surface.
vec3 fogLight(float transmittance) {
#ifdef FOG
  return fog.color * (1.0 - transmittance);
#else
  return vec3(0.0);
#endif
}
