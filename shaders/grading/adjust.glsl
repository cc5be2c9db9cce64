// White balance, contrast and saturation, in linear light.

#include "../common/math.glsl"

const float MIDDLE_GREY = 0.18;

void adjustLight(inout vec3 rgb) {
  if (grading.adjusts == 0.0) return;
  rgb = mat3(grading.balance[0].rgb, grading.balance[1].rgb, grading.balance[2].rgb) * min(rgb, HALF_MAX);
  // Black stays black at any contrast, so a pixel that nothing covers gains no light.
  vec3 ratio = max(rgb / MIDDLE_GREY, 1e-9);
  rgb = MIDDLE_GREY * pow(ratio, vec3(grading.contrast)) * step(1e-8, ratio);
  rgb = max(mix(vec3(luminance(rgb)), rgb, grading.saturation), 0.0);
}
