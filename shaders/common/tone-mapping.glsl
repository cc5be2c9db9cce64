// From scene light to the bytes of a display: exposure, a tone curve, the clear colour, sRGB.

#include "./color.glsl"
#include "./math.glsl"

#if defined(TONE_NEUTRAL)
// Khronos PBR Neutral: colours are kept up to a knee, then compressed and drawn towards white.
vec3 toneCurve(vec3 rgb) {
  const float KNEE = 0.76;
  const float ROOM = 1.0 - KNEE;
  float least = min(min(rgb.r, rgb.g), min(rgb.b, 0.08));
  rgb -= least - 6.25 * least * least;
  float peak = max(maxOf(rgb), KNEE);
  float compressed = 1.0 - ROOM * ROOM / (peak + ROOM - KNEE);
  return mix(vec3(compressed), rgb * (compressed / peak), 1.0 / (0.15 * (peak - compressed) + 1.0));
}
#elif defined(TONE_ACES)
// Stephen Hill's fit to the ACES reference and output transforms, brightened by 1 / 0.6 as is usual.
vec3 toneCurve(vec3 rgb) {
  const mat3 acesFromSrgb = mat3(0.59719, 0.076, 0.0284, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
  const mat3 srgbFromAces = mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
  vec3 x = acesFromSrgb * rgb / 0.6;
  return srgbFromAces * ((x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081));
}
#elif defined(TONE_AGX)
// Troy Sobotka's AgX: inset primaries, a log encoding of 16.5 stops, and a polynomial fit to its sigmoid.
vec3 toneCurve(vec3 rgb) {
  const mat3 insetFromSrgb = mat3(0.544812, 0.140419, 0.088817, 0.373797, 0.754108, 0.178860, 0.081381, 0.105397, 0.732315);
  const mat3 outset = mat3(1.127101, -0.14133, -0.14133, -0.110607, 1.157824, -0.110607, -0.016494, -0.016494, 1.251936);
  const mat3 srgbFromRec2020 = mat3(1.6605, -0.1246, -0.0182, -0.5876, 1.1329, -0.1006, -0.0728, -0.0083, 1.1187);
  vec3 x = clamp((log2(max(insetFromSrgb * rgb, 1e-10)) + 12.47393) / 16.5, 0.0, 1.0);
  x = (((((15.5 * x - 40.14) * x + 31.96) * x - 6.868) * x + 0.4298) * x + 0.1191) * x - 0.00232;
  return srgbFromRec2020 * pow(max(outset * x, 0.0), vec3(2.2));
}
#else
vec3 toneCurve(vec3 rgb) { return rgb; }
#endif

// `scene` is premultiplied: its alpha is the share of the pixel that surfaces or the background cover.
vec4 displayColor(vec4 scene) {
#ifdef TONE_RAW
  return scene;
#else
  vec3 rgb = scene.rgb * tone.exposure;
#hook exposed(rgb)
  rgb = toneCurve(clamp(rgb, 0.0, HALF_MAX));
#hook graded(rgb, scene.a)
  vec4 shown = vec4(rgb, scene.a);
  shown = clamp(shown + tone.clearColor * (1.0 - scene.a), 0.0, 1.0);
  // A canvas is premultiplied after its encoding. Light without coverage, such as a glow, brings alpha of its own.
  float alpha = max(max(shown.a, maxOf(shown.rgb)), 1e-6);
  return vec4(srgbFromLinear(shown.rgb / alpha) * alpha, alpha);
#endif
}
