// Directions for integrating any lobe: some by the cosine, and the rest from GGX's visible normals, drawn as spherical
// caps (Dupuy and Benyoub). The balance heuristic joins the two, so the lobe need not be GGX.

// 0 is the diffuse lobe, 1 the glossy one and 2 the coat.
uniform int lobeIndex;
uniform float lobeAlpha;
uniform int cosineSamples, lobeSamples;

vec3 lobeValue(vec3 l, vec3 v, vec3 n) {
#ifdef GLOSSY_LOBE
  if (lobeIndex == 1) return glossyLobe(l, v, n);
#endif
#ifdef DIFFUSE_LOBE
  if (lobeIndex == 0) return diffuseLobe(l, v, n);
#endif
#if defined(COAT_LOBE) && defined(EVERY_LOBE)
  if (lobeIndex == 2) return coatLobe(l, v, n);
#endif
  return vec3(0.0);
}

// The normal is +z. Returns the light's direction, and the solid angle that the sample stands for.
vec4 sampleLobe(int index, vec3 v) {
  bool cosine = index < cosineSamples;
  float rank = float(cosine ? index : index - cosineSamples);
  float share = (rank + 0.5) / float(cosine ? cosineSamples : lobeSamples - cosineSamples);
  float turn = 2.0 * PI * fract(rank * 0.61803399);
  vec2 around = vec2(cos(turn), sin(turn));
  vec3 stretched = vec3(lobeAlpha * v.xy, v.z);
  vec3 l = vec3(sqrt(share) * around, sqrt(1.0 - share));
  if (!cosine) {
    vec3 axis = normalize(stretched);
    // Squaring the gap to 1 sends more samples into the lobe's tail, where a local light would otherwise fall between them.
    float z = square(1.0 - share) * (1.0 + axis.z) - axis.z;
    vec3 h = vec3(sqrt(1.0 - z * z) * around, z) + axis;
    l = reflect(-v, normalize(vec3(lobeAlpha * h.xy, h.z)));
  }
  vec3 h = normalize(l + v);
  float a2 = square(lobeAlpha);
  float visible = a2 / (2.0 * PI * square(dot(h.xy, h.xy) + a2 * h.z * h.z) * (v.z + length(stretched)));
  vec3 capAxis = normalize(stretched);
  vec3 capNormal = normalize(vec3(h.xy / lobeAlpha, h.z));
  float rest = sqrt(max(2.0 * dot(capNormal, capAxis) * capNormal.z / (1.0 + capAxis.z), 1e-8));
  float density = float(cosineSamples) * max(l.z, 0.0) / PI + float(lobeSamples - cosineSamples) * visible / (2.0 * rest);
  return vec4(l, 1.0 / max(density, 1e-6));
}
