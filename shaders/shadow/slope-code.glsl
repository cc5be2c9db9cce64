// A slope is unbounded, so its angle is stored, bent by an odd power. Mirrors slope-code.ts.
// pow() is undefined for a negative base, so the sign is kept apart.

const float RIGHT_ANGLE = 1.57079633;

uvec2 encodeSlopes(vec2 slopes, float lastCode) {
  vec2 bent = sign(slopes) * pow(atan(abs(slopes)) / RIGHT_ANGLE, vec2(SLOPE_POWER));
  return uvec2(min(lastCode * (0.5 + 0.5 * bent) + 0.5, lastCode));
}

// tan(RIGHT_ANGLE * t) as a ratio of polynomials, good to 1 part in 10,000. A GPU's own tan() may be off by whole
// per cents near a right angle, which is where most codes lie.
vec4 decodeSlopes(vec4 codes, float lastCode) {
  vec4 bent = (2.0 * codes - lastCode) / lastCode;
  vec4 t = min(pow(abs(bent), vec4(1.0 / float(SLOPE_POWER))), 1.0 - 1.0 / (RIGHT_ANGLE * float(STEEPEST_SLOPE)));
  vec4 t2 = t * t;
  return sign(bent) * t * (RIGHT_ANGLE - t2 * (0.27784 + 0.0197168 * t2)) / (1.0 - t2);
}
