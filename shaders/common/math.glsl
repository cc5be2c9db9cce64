const float PI = 3.14159265359;

// The largest value that a half-float target holds, with room for blending.
const float HALF_MAX = 60000.0;

float saturate(float x) { return clamp(x, 0.0, 1.0); }
float square(float x) { return x * x; }
float maxOf(vec3 v) { return max(v.r, max(v.g, v.b)); }
float luminance(vec3 rgb) { return dot(rgb, vec3(0.2126, 0.7152, 0.0722)); }

// Makes light safe to store: one NaN or infinity would spread through every filter that follows.
// The test is on the bits, because compilers may assume that no float is a NaN, and some `mix` by arithmetic.
vec3 finite(vec3 rgb) {
  uvec3 bits = floatBitsToUint(rgb);
  return min(uintBitsToFloat(bits * uvec3(lessThanEqual(bits, uvec3(0x7f800000u)))), HALF_MAX);
}
