import type { Draw } from './draw.ts'
import type { View } from '../view/view.ts'

// Orders opaque meshes so that the depth test spares the shading of what they hide. A box counts by its far side, which
// puts floors and walls after the things that stand before them.

/** Beyond these, meshes are small on screen and sorting costs more than it saves. */
const MOST_INSTANCES = 4096
const MOST_DRAWS = 256

const BUCKETS = 64
const depths = new Float32Array(MOST_INSTANCES)
const sorted = new Uint32Array(MOST_INSTANCES)
const starts = new Uint32Array(BUCKETS + 1)
const keys = new Float32Array(MOST_DRAWS)

/** Sorts the first `count` slots into coarse bands of depth. Coarse, so that a small move seldom changes the order. */
export function sortSlots(slots: Uint32Array, count: number, boxes: Float64Array, view: View): void {
  if (count > MOST_INSTANCES) return
  let least = Infinity
  let most = -Infinity
  for (let i = 0; i < count; i++) {
    writeFarSide(depths, i, boxes, 6 * slots[i], view)
    least = Math.min(least, depths[i])
    most = Math.max(most, depths[i])
  }
  starts.fill(0)
  for (let i = 0; i < count; i++) {
    depths[i] = Math.floor((BUCKETS - 1) * Math.sqrt((depths[i] - least) / (most - least) || 0))
    starts[(depths[i] | 0) + 1]++
  }
  for (let i = 1; i < BUCKETS; i++) starts[i] += starts[i - 1]
  for (let i = 0; i < count; i++) sorted[starts[depths[i] | 0]++] = slots[i]
  for (let i = 0; i < count; i++) slots[i] = sorted[i]
}

/** Sorts draws by their first instance. Those of one material stay together, as they share a submission. */
export function sortDraws(draws: Draw[], count: number, slots: Uint32Array, boxes: Float64Array, view: View): void {
  if (count > MOST_DRAWS) return
  for (let i = 0; i < count; i++) {
    writeFarSide(keys, i, boxes, 6 * slots[draws[i].firstInstance], view)
    if (i > 0 && draws[i - 1].batch.material === draws[i].batch.material) keys[i] = Math.min(keys[i], keys[i - 1])
  }
  for (let i = count - 2; i >= 0; i--)
    if (draws[i].batch.material === draws[i + 1].batch.material) keys[i] = keys[i + 1]
  for (let i = 1; i < count; i++) {
    const draw = draws[i]
    const key = keys[i]
    let at = i
    for (; at > 0 && keys[at - 1] > key && draws[at - 1].batch.material.order === draw.batch.material.order; at--) {
      draws[at] = draws[at - 1]
      keys[at] = keys[at - 1]
    }
    draws[at] = draw
    keys[at] = key
  }
}

function writeFarSide(
  out: Float32Array,
  i: number,
  boxes: Float64Array,
  at: number,
  { viewFromWorld: m, origin }: View,
): void {
  let depth = 0
  for (let axis = 0; axis < 3; axis++) {
    const back = m[4 * axis + 2]
    depth += Math.abs(back) * boxes[at + 3 + axis] - back * (boxes[at + axis] - origin[axis])
  }
  out[i] = depth
}
