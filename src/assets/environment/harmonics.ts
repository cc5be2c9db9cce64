import { visitTexels } from './panorama.ts'
import { floatsOf, resized, type Rows } from './rows.ts'

/**
 * Irradiance over π, as nine spherical harmonics (Ramamoorthi and Hanrahan, 2001) and three lobes, in groups of four floats.
 *
 * Groups 0 to 8 are the RGB factors of these terms of the normal: 1, x, y, z, xy, yz, zx, x² − z², 3y² − 1.
 * Harmonics alone ring around a bright window, by up to 9% of its light. The lobes take the worst of that away:
 * groups 9 to 11 are their axes, and 12 to 14 the RGB factors of |n · axis|.
 */
export const HARMONICS_LENGTH = 15 * 4

const LOBES = 3

/** Whether the float at `index` is part of a direction. All the others scale with the light. */
export function isAxis(index: number): boolean {
  return index >= 9 * 4 && index < 12 * 4
}

/** Adds light from the unit direction (x, y, z). `flux` is its radiance in `channel` times its solid angle. */
export function addLight(
  harmonics: Float32Array | Float64Array,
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

export function harmonicsOf(panorama: Rows): Float32Array {
  const sums = new Float64Array(HARMONICS_LENGTH)
  for (const light of lightsOf(panorama, 128))
    for (let c = 0; c < 3; c++) addLight(sums, c, light[0], light[1], light[2], light[3 + c])

  const lights = lightsOf(panorama, 32)
  const upperHalf = lights.slice(0, lights.length / 2)
  const ringing = upperHalf.map((axis) => ringingAlong(axis, lights))
  const strength = (rgb: number[]): number => Math.abs(rgb[0] + rgb[1] + rgb[2])
  for (let lobe = 0; lobe < LOBES; lobe++) {
    const best = ringing.reduce((most, rgb, i) => (strength(rgb) > strength(ringing[most]) ? i : most), 0)
    const [x, y, z] = upperHalf[best]
    const flux = ringing[best].map((value) => value * 0.9)
    // Nothing is there but the coarse grid's own error.
    if (strength(flux) < 0.1 * (sums[0] + sums[1] + sums[2])) break
    // Half of the flux from each end of the axis leaves the harmonics, and is lit exactly.
    sums.set([x, y, z], (9 + lobe) * 4)
    for (let c = 0; c < 3; c++) {
      sums[(12 + lobe) * 4 + c] = flux[c] / (2 * Math.PI)
      addLight(sums, c, x, y, z, -flux[c] / 2)
      addLight(sums, c, -x, -y, -z, -flux[c] / 2)
    }
    upperHalf.forEach((axis, i) =>
      ringingAlong(axis, [[x, y, z, ...flux]]).forEach((value, c) => (ringing[i][c] -= value)),
    )
  }
  return Float32Array.from(sums)
}

/** The panorama as `size` × `size` lights, top first: each a direction and an RGB flux. */
function lightsOf(panorama: Rows, size: number): number[][] {
  const data = floatsOf(resized(panorama, size, size))
  const lights: number[][] = []
  visitTexels(size, size, (index, x, y, z, steradians) => {
    lights.push([x, y, z, data[index] * steradians, data[index + 1] * steradians, data[index + 2] * steradians])
  })
  return lights
}

/** The flux along `axis` that would explain the lights' fourth band, which is most of what nine harmonics miss. */
function ringingAlong(axis: number[], lights: number[][]): number[] {
  const sum = [0, 0, 0]
  for (const light of lights) {
    const square = (light[0] * axis[0] + light[1] * axis[1] + light[2] * axis[2]) ** 2
    const legendre = ((35 * square - 30) * square + 3) / 8
    for (let c = 0; c < 3; c++) sum[c] += legendre * light[3 + c]
  }
  return sum
}
