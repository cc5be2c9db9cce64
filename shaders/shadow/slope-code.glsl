// A slope is unbounded, so its angle is stored, bent by an odd power. Mirrors slope-code.ts.

const float RIGHT_ANGLE = 1.57079633;

uvec2 encodeSlopes(vec2 slopes, float lastCode) {
  vec2 t = atan(slopes) * (1.0 / RIGHT_ANGLE), bent = t;
  for (int i = 1; i < SLOPE_POWER; i++) bent *= t;
  return uvec2(ivec2(clamp(lastCode * (0.5 + 0.5 * bent) + 0.5, 0.0, lastCode)));
}

// tan(RIGHT_ANGLE * cbrt(b)), to 2 parts in 1,000, as a polynomial in b's fourth root over 1 - b. A GPU's own tan() may be
// off by whole per cents near a right angle, which is where most codes lie. The fit is for a SLOPE_POWER of 3.
vec4 decodeSlopes(vec4 codes, float lastCode) {
  vec4 bent = codes * (2.0 / lastCode) - 1.0;
  vec4 b = min(abs(bent), 1.0 - 1.90653 / float(STEEPEST_SLOPE));
  vec4 q = sqrt(sqrt(b));
  return sign(bent) * q * (0.475 + q * (2.93725 + q * (-4.44323 + q * (5.29544 - 2.35793 * q)))) / (1.0 - b);
}
