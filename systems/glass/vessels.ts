/** With more glass than this in view, comparing every pair would cost more than it is worth. */
const MOST_COMPARED = 400
/** Contents may touch their vessel's wall, and rounding may put them a little outside it. */
const SLACK = 1.02

/**
 * Finds the outermost vessel of each mesh, and how many lie around it. A potion's centre may be nearer than its bottle's,
 * yet it must be drawn first. So it is sorted by the bottle's centre, and added before it.
 */
export function findVessels(
  slots: Uint32Array,
  count: number,
  boxes: Float64Array,
  outermost: Uint32Array,
  nesting: Uint32Array,
): number {
  let deepest = 0
  for (let i = 0; i < count; i++) {
    outermost[i] = slots[i]
    nesting[i] = 0
    for (let j = 0; j < count && count <= MOST_COMPARED; j++) {
      if (!encloses(boxes, 6 * slots[j], 6 * slots[i])) continue
      nesting[i]++
      if (sizeOf(boxes, 6 * slots[j]) > sizeOf(boxes, 6 * outermost[i])) outermost[i] = slots[j]
    }
    deepest = Math.max(deepest, nesting[i])
  }
  return deepest
}

function encloses(boxes: Float64Array, outer: number, inner: number): boolean {
  for (let i = 0; i < 3; i++) {
    if (Math.abs(boxes[outer + i] - boxes[inner + i]) + boxes[inner + 3 + i] > boxes[outer + 3 + i] * SLACK)
      return false
  }
  return sizeOf(boxes, outer) > sizeOf(boxes, inner)
}

function sizeOf(boxes: Float64Array, at: number): number {
  return boxes[at + 3] + boxes[at + 4] + boxes[at + 5]
}
