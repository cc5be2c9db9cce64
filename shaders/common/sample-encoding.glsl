// How light is held in a multisampled buffer. The mean of linear samples stays white along the whole edge of anything
// much brighter than white, which leaves that edge as jagged as without anti-aliasing. So what lies above white is
// stored as its logarithm, and expanded again after the resolve. Alpha holds the share that is *not* covered, because
// blending can force a cut-out's alpha to 0 after alpha-to-coverage has used it, but not to 1.
#include "./math.glsl"

const float ENCODING_KNEE = 1.0;
const float ENCODING_WIDTH = 0.04;

// With an exposure of 0 the light is left linear.
vec3 compressLight(vec3 light, float exposure) {
  float peak = max(maxOf(light) * exposure, ENCODING_KNEE);
  return light * ((ENCODING_KNEE + ENCODING_WIDTH * log(1.0 + (peak - ENCODING_KNEE) / ENCODING_WIDTH)) / peak);
}

// Linear, premultiplied light from the mean of a pixel's samples.
vec4 decodeSamples(vec4 mean, float exposure) {
  float peak = max(maxOf(mean.rgb) * exposure, ENCODING_KNEE);
  float expanded = ENCODING_KNEE + ENCODING_WIDTH * (exp(min((peak - ENCODING_KNEE) / ENCODING_WIDTH, 40.0)) - 1.0);
  return vec4(min(mean.rgb * (expanded / peak), HALF_MAX), 1.0 - mean.a);
}
