// GGX's distribution times its height-correlated visibility: the specular BRDF without Fresnel.
float microfacetLobe(vec3 l, vec3 v, vec3 n, float width) {
  float alpha = max(width * width, MIN_LOBE_ALPHA);
  float a2 = alpha * alpha;
  float nl = dot(n, l);
  float nv = dot(n, v);
  // The cross product keeps the digits that 1 - cos² loses in a sharp highlight.
  vec3 off = cross(n, normalize(l + v));
  float d = mix(a2, 1.0, dot(off, off));
  float masking = nl * sqrt(mix(nv * nv, 1.0, a2)) + nv * sqrt(mix(nl * nl, 1.0, a2));
  return a2 / (2.0 * PI * d * d * max(masking, 1e-6));
}

// The share of the way to a perfect mirror, by Schlick.
float grazingShare(float cosine) {
  float x = 1.0 - min(cosine, 1.0);
  return x * x * x * x * x;
}

float halfwayCosine(vec3 l, vec3 v) {
  return sqrt(max(0.5 + 0.5 * dot(l, v), 0.0));
}
