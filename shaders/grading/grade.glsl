// Grades the colour that is shown, which includes the camera's clear colour where that shows through.

#include "../common/color.glsl"

void gradeShown(inout vec3 rgb, float coverage) {
  vec4 clear = tone.clearColor * (1.0 - coverage);
  if (grading.adjusts > 0.0 && clear.a > 0.0) {
    vec3 adjusted = clear.rgb / clear.a;
    adjustLight(adjusted);
    rgb += adjusted * clear.a - clear.rgb;
  }
  if (grading.lutIntensity == 0.0) return;
  vec3 shown = clamp(rgb + clear.rgb, 0.0, 1.0);
  float alpha = max(max(min(coverage + clear.a, 1.0), maxOf(shown)), 1e-6);
  vec3 encoded = srgbFromLinear(shown / alpha);
  encoded = mix(encoded, clamp(lookUp(encoded), 0.0, 1.0), grading.lutIntensity);
  // Tone mapping adds the clear colour next.
  rgb = linearFromSrgb(encoded) * alpha - clear.rgb;
}
