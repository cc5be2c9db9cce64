// Runs inside opaque shading: writes down the colour in which a surface reflects a bounce.

void writeAlbedo(Surface s, vec4 removable, float transmittance) {
#ifdef UNLIT
  bounceAlbedo = vec4(0.0);
#else
  // A metal reflects its surroundings too, in its own colour, so the base colour serves for both kinds.
  bounceAlbedo = vec4(s.baseColor * transmittance, 1.0);
#endif
}
