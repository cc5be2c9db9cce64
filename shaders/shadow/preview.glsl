// A texel of the atlas for the eye: its depth from 0 to 1, and its slopes' codes from −1 to 1, read as packed32.
// The other formats keep their depth in the same high bits, so only their slopes are not shown truly.

uniform usampler2D shown;

vec3 previewTexel(ivec2 texel) {
  uint bits = texelFetch(shown, texel, 0).r;
  if (bits >> 16 == 0u) return vec3(1.0, 0.0, 0.0);
  return vec3(1.0 - float(bits >> 16) / 65535.0, vec2(bits >> 8 & 255u, bits & 255u) / 127.5 - 1.0);
}
