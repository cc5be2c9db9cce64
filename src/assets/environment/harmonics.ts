/**
 * A sky's irradiance over π, as nine spherical harmonics (Ramamoorthi and Hanrahan, 2001). They are the RGB factors, four
 * floats apart, of these terms of the normal: 1, x, y, z, xy, yz, zx, x² − z², 3y² − 1. The first is the mean radiance.
 */
export const HARMONICS_LENGTH = 9 * 4

/** Adds light from the unit direction (x, y, z). `flux` is its radiance in `channel` times its solid angle. */
export function addLight(
  harmonics: Float32Array,
  channel: number,
  x: number,
  y: number,
  z: number,
  flux: number,
): void {
  const mean = flux / (4 * Math.PI)
  harmonics[channel] += mean
  harmonics[channel + 4] += mean * 2 * x
  harmonics[channel + 8] += mean * 2 * y
  harmonics[channel + 12] += mean * 2 * z
  harmonics[channel + 16] += mean * 3.75 * x * y
  harmonics[channel + 20] += mean * 3.75 * y * z
  harmonics[channel + 24] += mean * 3.75 * z * x
  harmonics[channel + 28] += mean * 0.9375 * (x * x - z * z)
  harmonics[channel + 32] += mean * 0.3125 * (3 * y * y - 1)
}
