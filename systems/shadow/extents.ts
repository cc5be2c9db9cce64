import type { Frame } from '../../src/frame/frame.ts'
import type { Batch } from '../../src/scene/batches.ts'
import type { BoxNode } from '../../src/scene/box-tree.ts'
import { INSTANCE, type Instances } from '../../src/scene/instances.ts'
import { isRigid } from './shape-traits.ts'

/** The flags of a mesh that casts a whole or a partial shadow, and of one that takes any part in shadows. */
export const CASTING = INSTANCE.CASTS | INSTANCE.DIMS
export const INVOLVED = CASTING | INSTANCE.RECEIVES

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

  /** The axis being measured, and then the origin. */
  private readonly ray = new Float64Array(6)
  private readonly reaches = new Float64Array(2)

  /** `axes` holds three unit vectors, and `origin` is where they start. */
  measure(
    { instances, index, translucent }: Frame,
    ground: number,
    axes: ArrayLike<number>,
    origin: ArrayLike<number>,
  ): void {
    const { receiverBoxes, receiverCount } = translucent
    // A lit effect over the ground can be shaded only by other meshes, and the maps reach as far as those do.
    const groundTop = ground < 0 ? Infinity : instances.boxes[6 * ground + 1] + instances.boxes[6 * ground + 4]
    let anyLow = false
    for (let at = 0; at < 6 * receiverCount && !anyLow; at += 6) anyLow = receiverBoxes[at + 1] < groundTop
    if (this.measuredAt === instances.lastChangedAt && !anyLow) return
    this.measuredAt = anyLow ? -1 : instances.lastChangedAt
    this.ground = ground
    const { all, casters, content, ray } = this
    for (let axis = 0; axis < 3; axis++) {
      for (let i = 0; i < 3; i++) {
        ray[i] = axes[3 * axis + i]
        ray[3 + i] = origin[i]
      }
      const low = 2 * axis
      const high = low + 1
      all[low] = casters[low] = content[low] = Infinity
      all[high] = casters[high] = content[high] = -Infinity
      this.include(instances, index.moving, index.movingCount, low)
      this.search(instances, index.tree.root, low, -1)
      this.search(instances, index.tree.root, low, 1)
      for (let at = 0; at < 6 * receiverCount; at += 6) {
        if (receiverBoxes[at + 1] < groundTop) this.includeReceiver(receiverBoxes, at, low)
      }
      all[low] = Math.min(all[low], content[low])
      all[high] = Math.max(all[high], content[high])
    }
  }

  /** Branch and bound: visits only the part of the tree that may reach beyond what has been found, on one side. */
  private search(instances: Instances, node: BoxNode, low: number, side: number): void {
    if (node.count === 0 || (node.kinds & INVOLVED) === 0) return
    const { reaches } = this
    const end = side < 0 ? low : low + 1
    this.writeReach(node.box, side, 0)
    const beyondCasters = (node.kinds & CASTING) !== 0 && reaches[0] > side * this.casters[end]
    if (reaches[0] <= side * this.content[end] && !beyondCasters) return
    if (!node.low || !node.high) return this.include(instances, node.slots, node.slots.length, low)
    this.writeReach(node.low.box, side, 0)
    this.writeReach(node.high.box, side, 1)
    const highFirst = reaches[1] > reaches[0]
    this.search(instances, highFirst ? node.high : node.low, low, side)
    this.search(instances, highFirst ? node.low : node.high, low, side)
  }

  /** How far a box reaches on one side, less the room that the tree leaves for rounding. */
  private writeReach(box: Float64Array, side: number, into: number): void {
    const { ray } = this
    let reach = 0
    for (let i = 0; i < 3; i++) {
      const half = box[3 + i] - 1e-12 * (Math.abs(box[i]) + box[3 + i])
      reach += side * ray[i] * (box[i] - ray[3 + i]) + Math.abs(ray[i]) * half
    }
    this.reaches[into] = reach
  }

  private includeReceiver(boxes: Float64Array, at: number, low: number): void {
    const { content, ray } = this
    let centre = 0
    let half = 0
    for (let i = 0; i < 3; i++) {
      centre += ray[i] * (boxes[at + i] - ray[3 + i])
      half += Math.abs(ray[i]) * boxes[at + 3 + i]
    }
    content[low] = Math.min(content[low], centre - half)
    content[low + 1] = Math.max(content[low + 1], centre + half)
  }

  private include(instances: Instances, slots: ArrayLike<number>, count: number, low: number): void {
    const { flags, boxes, batches } = instances
    const { data } = instances.placements
    const { all, casters, content, ground, ray } = this
    // prettier-ignore
    const x = ray[0], y = ray[1], z = ray[2], offset = x * ray[3] + y * ray[4] + z * ray[5]
    const high = low + 1
    for (let entry = 0; entry < count; entry++) {
      const slot = slots[entry]
      if ((flags[slot] & INVOLVED) === 0) continue
      const at = 6 * slot
      const casts = (flags[slot] & CASTING) !== 0
      const centre = x * boxes[at] + y * boxes[at + 1] + z * boxes[at + 2] - offset
      let half = Math.abs(x) * boxes[at + 3] + Math.abs(y) * boxes[at + 4] + Math.abs(z) * boxes[at + 5]
      const inContent = centre - half >= content[low] && centre + half <= content[high]
      if (inContent && (!casts || (centre - half >= casters[low] && centre + half <= casters[high]))) continue
      if (isRigid(batches[slot] as Batch)) {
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
      if (casts && centre - half < casters[low]) casters[low] = centre - half
      if (casts && centre + half > casters[high]) casters[high] = centre + half
    }
  }
}

/** The distance from a point to the farthest corner of one of those arrays. */
export function farthestCorner(extent: Float64Array, point: ArrayLike<number>): number {
  let sum = 0
  for (let i = 0; i < 3; i++) sum += Math.max(point[i] - extent[2 * i], extent[2 * i + 1] - point[i]) ** 2
  return Math.sqrt(sum)
}
