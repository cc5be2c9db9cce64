/** A bounding volume hierarchy over boxes. Node 0 is the root. */
export interface Tree {
  /** 6 per node: the least x, y and z, then the greatest. */
  readonly bounds: Float32Array
  /** 2 per node. A leaf has its first place in `order` and a count. A branch has the first of two adjacent children, and 0. */
  readonly links: Int32Array
  /** The boxes' numbers, leaf by leaf. */
  readonly order: Uint32Array
}

/** No leaf is deeper, so a search's stack has a fixed size. */
export const MAX_DEPTH = 64

const BINS = 12
/** With more boxes than this, a split tries only the longest axis, which builds twice as fast. */
const THOROUGH_UP_TO = 4096
/** Bounds grow by this share of their coordinates, so that rounding cannot lose a ray along a face. */
const SLACK = 3e-7

const binBounds = new Float32Array(BINS * 6)
const binCounts = new Int32Array(BINS)
const costAbove = new Float64Array(BINS)
const sweep = new Float32Array(6)
const centres = new Float64Array(6)

/**
 * Builds a tree by the surface area heuristic, with binned centres (Wald 2007). `boxes` is laid out as `Tree.bounds`,
 * and is left sorted by `order`.
 */
export function buildTree(boxes: Float32Array, leafSize: number): Tree {
  const count = boxes.length / 6
  const order = new Uint32Array(count)
  for (let i = 0; i < count; i++) order[i] = i
  const bounds = new Float32Array(Math.max(2 * count - 1, 0) * 6)
  const links = new Int32Array(bounds.length / 3)
  let nodes = Math.min(count, 1)

  const fill = (node: number, first: number, end: number, depth: number): void => {
    measure(boxes, first, end, bounds, node * 6)
    if (end - first <= leafSize || depth === MAX_DEPTH) {
      links[node * 2] = first
      links[node * 2 + 1] = end - first
      return
    }
    const middle = split(boxes, order, first, end)
    const child = (links[node * 2] = nodes)
    nodes += 2
    fill(child, first, middle, depth + 1)
    fill(child + 1, middle, end, depth + 1)
  }
  if (count > 0) fill(0, 0, count, 0)
  return { bounds: bounds.slice(0, nodes * 6), links: links.slice(0, nodes * 2), order }
}

/** Writes the bounds of a run of boxes to `out`, and the range of their doubled centres to `centres`. */
function measure(boxes: Float32Array, first: number, end: number, out: Float32Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = Infinity
    let high = -Infinity
    let least = Infinity
    let most = -Infinity
    for (let i = first * 6 + axis; i < end * 6; i += 6) {
      const min = boxes[i]
      const max = boxes[i + 3]
      if (min < low) low = min
      if (max > high) high = max
      if (min + max < least) least = min + max
      if (min + max > most) most = min + max
    }
    const slack = Math.max(-low, high, 1e-20) * SLACK
    out[at + axis] = low - slack
    out[at + axis + 3] = high + slack
    centres[axis] = least
    centres[axis + 3] = most
  }
}

/** Parts a run that has just been measured into two, neither empty, and returns where the second starts. */
function split(boxes: Float32Array, order: Uint32Array, first: number, end: number): number {
  const bins = Math.min(BINS, end - first)
  const longest = Math.max(centres[3] - centres[0], centres[4] - centres[1], centres[5] - centres[2])
  let bestCost = Infinity
  let bestAxis = -1
  let bestBin = 0
  for (let axis = 0; axis < 3; axis++) {
    const least = centres[axis]
    const length = centres[axis + 3] - least
    if (!(length > 0) || (order.length > THOROUGH_UP_TO && length < longest)) continue
    const scale = (bins - 0.001) / length
    for (let bin = 0; bin < bins; bin++) {
      binCounts[bin] = 0
      empty(binBounds, bin * 6)
    }
    for (let at = first * 6; at < end * 6; at += 6) {
      const bin = ((boxes[at + axis] + boxes[at + axis + 3] - least) * scale) | 0
      binCounts[bin]++
      include(binBounds, bin * 6, boxes, at)
    }
    empty(sweep, 0)
    for (let bin = bins - 1, above = 0; bin > 0; bin--) {
      include(sweep, 0, binBounds, bin * 6)
      above += binCounts[bin]
      costAbove[bin] = above * halfArea(sweep)
    }
    empty(sweep, 0)
    for (let bin = 1, below = 0; bin < bins; bin++) {
      include(sweep, 0, binBounds, bin * 6 - 6)
      below += binCounts[bin - 1]
      const cost = below * halfArea(sweep) + costAbove[bin]
      if (cost < bestCost) {
        bestCost = cost
        bestAxis = axis
        bestBin = bin
      }
    }
  }
  // Every box has the same centre.
  if (bestAxis < 0) return (first + end) >> 1

  const least = centres[bestAxis]
  const scale = (bins - 0.001) / (centres[bestAxis + 3] - least)
  let middle = first
  for (let i = first; i < end; i++) {
    if ((boxes[i * 6 + bestAxis] + boxes[i * 6 + bestAxis + 3] - least) * scale >= bestBin) continue
    for (let k = 0; k < 6; k++) {
      const value = boxes[i * 6 + k]
      boxes[i * 6 + k] = boxes[middle * 6 + k]
      boxes[middle * 6 + k] = value
    }
    const box = order[i]
    order[i] = order[middle]
    order[middle++] = box
  }
  return middle
}

function empty(box: Float32Array, at: number): void {
  box[at] = box[at + 1] = box[at + 2] = Infinity
  box[at + 3] = box[at + 4] = box[at + 5] = -Infinity
}

function include(box: Float32Array, at: number, other: Float32Array, from: number): void {
  if (other[from] < box[at]) box[at] = other[from]
  if (other[from + 1] < box[at + 1]) box[at + 1] = other[from + 1]
  if (other[from + 2] < box[at + 2]) box[at + 2] = other[from + 2]
  if (other[from + 3] > box[at + 3]) box[at + 3] = other[from + 3]
  if (other[from + 4] > box[at + 4]) box[at + 4] = other[from + 4]
  if (other[from + 5] > box[at + 5]) box[at + 5] = other[from + 5]
}

function halfArea(box: Float32Array): number {
  const x = box[3] - box[0]
  const y = box[4] - box[1]
  const z = box[5] - box[2]
  return x * y + y * z + z * x
}
