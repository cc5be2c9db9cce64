// The last step of whatever is drawn opaque into a multisampled buffer.
#include "../common/sample-encoding.glsl"

void encodeSample(inout vec4 color) {
  color.rgb = compressLight(color.rgb, lighting.encoding);
#ifndef ALPHA_TO_COVERAGE
  color.a = 0.0;
#endif
}
