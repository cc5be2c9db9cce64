// Specular anti-aliasing. Where the normal turns within a pixel, a sharp highlight falls between pixels and sparkles.
// The normals' variance is added to that of the microfacets, which spreads it over the pixel with the same energy
// (Tokuyoshi and Kaplanyan, "Improved geometric specular antialiasing", 2019).

// The variance of the pixel's filter, in square pixels, and the most that is added to roughness⁴.
const float PIXEL_VARIANCE = 0.15, MOST_WIDENING = 0.18;

float widened(float roughness, vec3 normal) {
  vec3 dx = dFdx(normal), dy = dFdy(normal);
  float variance = min(PIXEL_VARIANCE * (dot(dx, dx) + dot(dy, dy)), MOST_WIDENING);
  return sqrt(sqrt(min(square(square(roughness)) + variance, 1.0)));
}

void widenHighlights(inout Surface s) {
#ifndef POINTS_OR_LINES
  s.roughness = widened(s.roughness, s.normal);
#ifdef CLEARCOAT
  s.clearcoatRoughness = widened(s.clearcoatRoughness, s.clearcoatNormal);
#endif
#endif
}
