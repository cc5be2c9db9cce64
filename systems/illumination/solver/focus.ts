import { Ray } from '../../../src/bvh/ray.ts'
import { directionAbout, GOLDEN, sphereDirection } from '../directions.ts'
import type { Viewpoint } from '../messages.ts'
import type { BodyBvh } from './body-bvh.ts'

const RAYS = 64
/** The spacing, in metres, that is enough for a scene of human size. Tight places get less, and far views more. */
const USUAL_SPACING = 0.5

/** Where the probes are densest, and how dense. Both follow from how near the camera is to things. */
export class Focus {
  readonly position = new Float64Array(3)
  /** The finest spacing is 2 to this power. */
  power = NaN
  spacing = USUAL_SPACING

  follow({ position, forward, halfHeight }: Viewpoint, bvh: BodyBvh, coarseness: number): void {
    const ray = new Ray().aim(position, forward)
    const axis = Float64Array.from(forward)
    const around: number[] = []
    const ahead: number[] = []
    for (let i = 0; i < RAYS; i++) {
      sphereDirection(ray.aim(position, forward).direction, i, RAYS)
      if (bvh.cast(ray)) around.push(ray.far)
      const spread = Math.sqrt((i + 0.5) / RAYS)
      directionAbout(ray.aim(position, forward).direction, axis, 0, halfHeight > 0 ? 1 : 0.5 * spread, i * GOLDEN)
      if (halfHeight > 0)
        ray.aim(
          position.map((x, k) => x + ray.direction[k] * halfHeight * spread),
          forward,
        )
      if (bvh.cast(ray)) ahead.push(ray.far)
    }
    const room = halfHeight > 0 ? halfHeight : (quantile(around, 0.75) ?? Infinity)
    const depth = quantile(ahead, halfHeight > 0 ? 0.5 : 0.2) ?? quantile(around, 0) ?? 0
    const span = halfHeight > 0 ? 2 * halfHeight : Math.min(depth, 2 * room)
    const power = Math.log2(Math.max(Math.min(room / 9, USUAL_SPACING), span / 28, 1e-4) * coarseness)
    if (!(Math.abs(power - this.power) < 0.9)) this.power = Math.round(power)
    this.spacing = 2 ** this.power
    // A camera that stands back from everything, as over a board, has the probes gather at what it looks at.
    const standsBack = halfHeight > 0 || (quantile(around, 0) ?? Infinity) > 8 * this.spacing
    for (let k = 0; k < 3; k++) this.position[k] = position[k] + (standsBack ? forward[k] * depth : 0)
  }
}

function quantile(values: number[], share: number): number | undefined {
  return values.sort((a, b) => a - b)[Math.floor(values.length * share)]
}
