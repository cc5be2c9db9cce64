// An additive surface gives its light and hides nothing, not even with the fog in front of it.

void coverNothing(Surface s, vec3 toEye, float transmittance, inout vec3 light, inout float coverage) {
  coverage = 0.0;
}
