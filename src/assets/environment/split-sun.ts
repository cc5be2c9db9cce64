import type { Vec3 } from '../../base/vectors.ts'
import type { Disc } from './environment-map.ts'
import { directionAt, texelSteradians, visitTexels, type TexelVisitor } from './panorama.ts'

/** Radians from the brightest texel within which light can belong to the sun. It takes in a hazy sun's glare. */
const REACH = 0.08
/** Radiance up to this many times the sky's mean stays behind, so that the sun leaves no hole. */
const FLOOR = 16
/** A spot with less than this share of all the light is no sun. */
const LEAST_SHARE = 0.005

/**
 * Takes the brightest small light out of an RGB panorama, in place, and returns the disc that has its energy,
 * centre and spread. What remains plus the disc is what there was.
 */
export function splitSun(data: Float32Array, width: number, height: number): Disc | null {
  const brightness = (index: number): number => data[index] + data[index + 1] + data[index + 2]
  let peak = 0
  let total = 0
  let brightest = 0
  for (let y = 0, index = 0; y < height; y++) {
    let sum = 0
    for (let x = 0; x < width; x++, index += 3) {
      const value = data[index] + data[index + 1] + data[index + 2]
      sum += value
      if (value > brightest) [peak, brightest] = [index, value]
    }
    total += sum * texelSteradians(y, width, height)
  }
  const row = Math.floor(peak / 3 / width)
  const [px, py, pz] = directionAt((((peak / 3) % width) + 0.5) / width, (row + 0.5) / height)

  // The ring around the spot tells a sun from the edge of something wide and bright, such as a window.
  const spot: Parameters<TexelVisitor>[] = []
  let spotFlux = 0
  let ringFlux = 0
  let ringSteradians = 1e-12
  const span = Math.ceil((1.5 * REACH * height) / Math.PI)
  visitTexels(
    width,
    height,
    (index, x, y, z, steradians) => {
      const cosine = x * px + y * py + z * pz
      if (cosine > Math.cos(REACH)) {
        spot.push([index, x, y, z, steradians])
        spotFlux += brightness(index) * steradians
      } else if (cosine > Math.cos(1.5 * REACH)) {
        ringFlux += brightness(index) * steradians
        ringSteradians += steradians
      }
    },
    row - span,
    row + span,
  )
  const floor = Math.max((2 * ringFlux) / ringSteradians, (FLOOR * (total - spotFlux)) / (4 * Math.PI), 1e-30)
  const excess = (index: number): number => Math.max(0, 1 - floor / brightness(index))

  const irradiance = [0, 0, 0]
  const centre = [0, 0, 0]
  let flux = 0
  let grain = 0
  for (const [index, x, y, z, steradians] of spot) {
    const part = excess(index) * brightness(index) * steradians
    for (let c = 0; c < 3; c++) irradiance[c] += excess(index) * data[index + c] * steradians
    centre[0] += part * x
    centre[1] += part * y
    centre[2] += part * z
    flux += part
    grain += part * steradians
  }
  // In a panorama so coarse that the ring holds no texel, one texel is already a wide light.
  if (flux <= LEAST_SHARE * total || ringSteradians < 1e-11) return null
  for (const [index] of spot) {
    const kept = 1 - excess(index)
    for (let c = 0; c < 3; c++) data[index + c] *= kept
  }

  const length = Math.hypot(...centre)
  const intensity = Math.max(...irradiance)
  return {
    direction: centre.map((value) => value / length) as unknown as Vec3,
    color: irradiance.map((value) => value / intensity) as unknown as Vec3,
    intensity,
    // The mean direction of a disc of radius ρ has the length 1 − ρ²/4. The texels have a size of their own, too.
    radius: Math.sqrt(Math.max(0, 4 * (1 - length / flux)) + grain / flux / Math.PI),
  }
}
