// The gem's glow comes and goes facet by facet as it turns, like light that has bounced about inside it.
void describe(inout Surface surface) {
  vec3 mirrored = reflect(normalize(surface.position), surface.normal);
  float flash = 0.5 + 0.5 * sin(dot(mirrored, vec3(5.0, 3.0, 4.0)));
  surface.emissive = surface.emissive * (0.25 + 2.0 * flash * flash) + pow(flash, 24.0);
}
