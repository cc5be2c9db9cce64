import type { Batch } from '../scene/batches.ts'
import type { Instances } from '../scene/instances.ts'
import type { View } from '../view/view.ts'

const MOST_PLANES = 4
/** A mesh is flat if it is thinner than this share of its lesser width. */
const FLAT = 0.05
/** Per plane: its unit normal, a point in it, the distance within which a centre lies in it, and its area. */
const STRIDE = 8

/**
 * The depth of a lake's centre says nothing of what is above it and what below. So the largest flat meshes split the
 * other blended things as the planes of a BSP tree do: what is beyond a plane is drawn before it, and the rest after.
 */
export class SplittingPlanes {
  count = 0

  /** The largest first, and room for one that is being offered. */
  private readonly planes = new Float64Array(STRIDE * (MOST_PLANES + 1))

  offer(slot: number, { batches, boxes, placements: { data: m } }: Instances): void {
    const { box } = (batches[slot] as Batch).geometry
    const { planes } = this
    const at = 16 * slot
    const x = box[3] * Math.sqrt(m[at] ** 2 + m[at + 4] ** 2 + m[at + 8] ** 2)
    const y = box[4] * Math.sqrt(m[at + 1] ** 2 + m[at + 5] ** 2 + m[at + 9] ** 2)
    const z = box[5] * Math.sqrt(m[at + 2] ** 2 + m[at + 6] ** 2 + m[at + 10] ** 2)
    const thin = x <= y && x <= z ? 0 : y <= z ? 1 : 2
    const thickness = Math.min(x, y, z)
    const wide = Math.max(x, y, z)
    const narrow = x + y + z - thickness - wide
    let rank = this.count
    while (rank > 0 && planes[STRIDE * (rank - 1) + 7] < wide * narrow) rank--
    if (thickness >= FLAT * narrow || rank === MOST_PLANES) return

    const to = STRIDE * rank
    planes.copyWithin(to + STRIDE, to, STRIDE * this.count)
    this.count = Math.min(this.count + 1, MOST_PLANES)
    const u = at + ((thin + 1) % 3)
    const v = at + ((thin + 2) % 3)
    for (let i = 0; i < 3; i++) {
      const next = 4 * ((i + 1) % 3)
      const last = 4 * ((i + 2) % 3)
      planes[to + i] = m[u + next] * m[v + last] - m[u + last] * m[v + next]
      planes[to + 3 + i] = boxes[6 * slot + i]
    }
    const length = Math.sqrt(planes[to] ** 2 + planes[to + 1] ** 2 + planes[to + 2] ** 2)
    for (let i = 0; i < 3; i++) planes[to + i] /= length
    planes[to + 6] = 1e-6 * wide
    planes[to + 7] = wide * narrow
  }

  /** Adds to each entry's group two bits a plane, the largest plane's highest: 0 beyond it, 1 in it, 2 on the eye's side. */
  classify(
    { origin, worldFromView, clipFromView }: View,
    centres: Float64Array,
    groups: Uint32Array,
    count: number,
  ): void {
    const { planes } = this
    for (let plane = 0; plane < this.count; plane++) {
      const at = STRIDE * plane
      let eyeSide = 0
      for (let i = 0; i < 3; i++)
        eyeSide += planes[at + i] * (clipFromView[15] === 0 ? origin[i] - planes[at + 3 + i] : worldFromView[8 + i])
      for (let entry = 0; entry < count; entry++) {
        let side = 0
        for (let i = 0; i < 3; i++) side += planes[at + i] * (centres[3 * entry + i] - planes[at + 3 + i])
        const digit = Math.abs(side) <= planes[at + 6] ? 1 : side * eyeSide > 0 ? 2 : 0
        groups[entry] += digit << (2 * (MOST_PLANES - 1 - plane))
      }
    }
  }
}
