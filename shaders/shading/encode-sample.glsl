// The last step of whatever is drawn opaque into a multisampled buffer.
#include "../common/sample-encoding.glsl"

// Many devices store a half float by cutting off its last bits. Decoding magnifies that, and highlights come out 2% dark.
vec3 nearestHalf(vec3 x) { return uintBitsToFloat((floatBitsToUint(x) + 0x1000u) & 0xffffe000u); }

void encodeSample(inout vec4 color) {
  color.rgb = nearestHalf(compressLight(color.rgb, lighting.encoding));
#ifndef ALPHA_TO_COVERAGE
  color.a = 0.0;
#endif
}
