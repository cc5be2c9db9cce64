import { BINS, directionInBin } from '../directions.ts'
import { TILE } from '../layout.ts'

/** The distinct normals of a tile, and which of them each texel holds. Texels on the edge come in twos and fours. */
export const NORMALS: number[][] = []
export const NORMAL_OF_TEXEL = Uint8Array.from({ length: TILE * TILE }, (_, texel) => {
  const half = (TILE - 1) / 2
  const u = (texel % TILE) - half
  const v = Math.floor(texel / TILE) - half
  const y = half - Math.abs(u) - Math.abs(v)
  const point = y >= 0 ? [u, y, v] : [(half - Math.abs(v)) * Math.sign(u), y, (half - Math.abs(u)) * Math.sign(v)]
  const normal = point.map((x) => x / Math.hypot(...point))
  const known = NORMALS.findIndex((other) => other.every((x, axis) => x === normal[axis]))
  return known < 0 ? NORMALS.push(normal) - 1 : known
})

/** For each normal, the bins in front of it and their cosine weights, which sum to 1. */
export const LOBES = NORMALS.map(([x, y, z]) => {
  const direction = new Float64Array(3)
  const cosines = Array.from({ length: BINS }, (_, bin) => {
    let sum = 0
    for (let i = 0; i < 16; i++) {
      directionInBin(direction, bin, ((i & 3) + 0.5) / 4, ((i >> 2) + 0.5) / 4)
      sum += (x * direction[0] + y * direction[1] + z * direction[2]) / 16
    }
    return sum
  })
  // A bin that is mostly behind is left out: a probe beside a wall would see that wall in it.
  const bins = Uint8Array.from(cosines.keys()).filter((bin) => cosines[bin] > 0.01)
  const total = bins.reduce((sum, bin) => sum + cosines[bin], 0)
  return { bins, weights: Float64Array.from(bins, (bin) => cosines[bin] / total) }
})
