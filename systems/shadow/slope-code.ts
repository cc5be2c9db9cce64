/** The odd power that bends a slope's angle, so that most codes go to steep slopes, where an error costs most. */
export const SLOPE_POWER = 3

/** The first and last codes stand for a right angle. They decode to this tangent, so that nothing is infinite. */
export const STEEPEST_SLOPE = 1000

/** The code of a tangent, from 0 to `lastCode`: 255 in `packed32`, 65,535 in `wide64`. Mirrors slope-code.glsl. */
export function encodeSlope(slope: number, lastCode = 255): number {
  const angle = (2 / Math.PI) * Math.atan(slope)
  return Math.round(lastCode * (0.5 + 0.5 * angle ** SLOPE_POWER))
}

/** The tangent of a code. `code ± 0.5` gives the ends of the range of slopes that have this code. */
export function decodeSlope(code: number, lastCode = 255): number {
  const bent = (2 * code) / lastCode - 1
  const angle = (Math.PI / 2) * Math.abs(bent) ** (1 / SLOPE_POWER)
  return Math.sign(bent) * Math.tan(Math.min(angle, Math.atan(STEEPEST_SLOPE)))
}
