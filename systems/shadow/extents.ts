import type { Batch } from '../../src/scene/batches.ts'
import { INSTANCE, type Instances } from '../../src/scene/instances.ts'
import { isRigid, neverShadesItself } from './shape-traits.ts'

/** The flags of a mesh that takes part in shadows. */
export const INVOLVED = INSTANCE.CASTS | INSTANCE.RECEIVES

export const WORLD_AXES = /* @__PURE__ */ Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1)

/** How far the meshes reach along three axes. Each array holds the least and the most of x, then of y, then of z. */
export class Extents {
  /** Of all that cast or receive. */
  readonly all = new Float64Array(6)
  readonly casters = new Float64Array(6)
  /** Of all but the ground. A shadow takes two meshes, or one that shades itself, so each has one end in here. */
  readonly content = new Float64Array(6)
  /** The slot of the largest mesh that cannot shade itself, or −1. */
  ground = -1
  /** The `lastChangedAt` that they were measured at. Set it to −1 when the axes change. */
  measuredAt = -1

  /** `axes` holds three unit vectors, and `origin` is where they start. */
  measure(instances: Instances, axes: ArrayLike<number>, origin: ArrayLike<number>): void {
    if (this.measuredAt === instances.lastChangedAt) return
    this.measuredAt = instances.lastChangedAt
    const { count, flags, boxes, batches, data } = instances
    const { all, casters, content } = this
    const ground = (this.ground = findGround(instances))
    for (let axis = 0; axis < 3; axis++) {
      const x = axes[3 * axis]
      const y = axes[3 * axis + 1]
      const z = axes[3 * axis + 2]
      const low = 2 * axis
      const high = low + 1
      all[low] = casters[low] = content[low] = Infinity
      all[high] = casters[high] = content[high] = -Infinity
      for (let slot = 0, at = 0; slot < count; slot++, at += 6) {
        if ((flags[slot] & INVOLVED) === 0) continue
        const centre = x * (boxes[at] - origin[0]) + y * (boxes[at + 1] - origin[1]) + z * (boxes[at + 2] - origin[2])
        let half = Math.abs(x) * boxes[at + 3] + Math.abs(y) * boxes[at + 4] + Math.abs(z) * boxes[at + 5]
        const outermost = centre - half < content[low] || centre + half > content[high]
        if (outermost && isRigid(batches[slot] as Batch)) {
          // The mesh's own box, turned, is tighter than the upright one around it.
          const { box } = (batches[slot] as Batch).geometry
          half = 0
          for (let i = 0, m = 16 * slot; i < 3; i++, m++) {
            half += Math.abs(x * data[m] + y * data[m + 4] + z * data[m + 8]) * box[3 + i]
          }
        }
        const own = slot === ground ? all : content
        if (centre - half < own[low]) own[low] = centre - half
        if (centre + half > own[high]) own[high] = centre + half
        if ((flags[slot] & INSTANCE.CASTS) === 0) continue
        if (centre - half < casters[low]) casters[low] = centre - half
        if (centre + half > casters[high]) casters[high] = centre + half
      }
      all[low] = Math.min(all[low], content[low])
      all[high] = Math.max(all[high], content[high])
    }
  }
}

/** The distance from a point to the farthest corner of one of those arrays. */
export function farthestCorner(extent: Float64Array, point: ArrayLike<number>): number {
  let sum = 0
  for (let i = 0; i < 3; i++) sum += Math.max(point[i] - extent[2 * i], extent[2 * i + 1] - point[i]) ** 2
  return Math.sqrt(sum)
}

function findGround({ count, flags, boxes, batches }: Instances): number {
  let ground = -1
  let largest = 0
  for (let slot = 0, at = 0; slot < count; slot++, at += 6) {
    const size = boxes[at + 3] + boxes[at + 4] + boxes[at + 5]
    if (size <= largest || (flags[slot] & INVOLVED) === 0 || !neverShadesItself(batches[slot] as Batch)) continue
    largest = size
    ground = slot
  }
  return ground
}
