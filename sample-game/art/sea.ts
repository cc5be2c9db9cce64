import { createGeometry, type Geometry } from 'relievo'
import { clamp, mix } from '../maths.ts'
import { Part } from './model.ts'
import { PALETTE } from './palette.ts'
import { SEA_LEVEL } from './rocks.ts'

const STEPS = 64
/** Metres to one repeat of the ripples. */
const RIPPLE_SPAN = 13

/** The sea out to the horizon: turquoise near land, and blue beyond. Its cells are small only around `centreZ`. */
export function sea(centreZ: number, distanceToLand: (x: number, z: number) => number): Geometry {
  const part = new Part()
  const spread = (step: number, reach: number): number => {
    const share = (2 * step) / STEPS - 1
    return reach * share + 1500 * share ** 25
  }
  for (let row = 0; row <= STEPS; row++) {
    for (let column = 0; column <= STEPS; column++) {
      const [x, z] = [spread(column, 75), centreZ + spread(row, 110)]
      const shoal = 3 * Math.sin(0.21 * x + 2 * Math.sin(0.13 * z)) * Math.sin(0.17 * z)
      const color = mix(PALETTE.shallows, PALETTE.deep, Math.sqrt(clamp((distanceToLand(x, z) + shoal) / 16)))
      const here = part.vertex([x, SEA_LEVEL, z], [0, 1, 0], color, [x / RIPPLE_SPAN, z / RIPPLE_SPAN])
      if (row > 0 && column > 0) part.face(here, here - 1, here - STEPS - 2, here - STEPS - 1)
    }
  }
  return createGeometry(part)
}
