// A slope is unbounded, so its angle is stored, bent by an odd power. Mirrors slope-code.ts.
// pow() is undefined for a negative base, so the sign is kept apart.

const float RIGHT_ANGLE = 1.57079633;

uvec2 encodeSlopes(vec2 slopes, float lastCode) {
  vec2 t = atan(slopes) * (1.0 / RIGHT_ANGLE), bent = t;
  for (int i = 1; i < SLOPE_POWER; i++) bent *= t;
  return uvec2(ivec2(clamp(lastCode * (0.5 + 0.5 * bent) + 0.5, 0.0, lastCode)));
}

// tan(RIGHT_ANGLE * t) as a ratio of polynomials, good to 1 part in 10,000. A GPU's own tan() may be off by whole
// per cents near a right angle, which is where most codes lie.
vec4 decodeSlopes(vec4 codes, float lastCode) {
  vec4 bent = (2.0 * codes - lastCode) * (1.0 / lastCode);
  vec4 t = min(pow(abs(bent), vec4(1.0 / float(SLOPE_POWER))), 1.0 - 1.0 / (RIGHT_ANGLE * float(STEEPEST_SLOPE)));
  vec4 t2 = t * t;
  return sign(bent) * t * (RIGHT_ANGLE - t2 * (0.27784 + 0.0197168 * t2)) / (1.0 - t2);
}
