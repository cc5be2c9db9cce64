import type { Geometry } from '../geometry.ts'

/** What it takes to bound a geometry in any pose without visiting its vertices. A box is 6 numbers: min, then max. */
export interface Extents {
  readonly revision: number
  /** The joints that pull on some vertex, in rising order. */
  readonly joints: Int32Array
  /** Per entry of `joints`, a box around the vertices that it pulls on. */
  readonly jointBoxes: Float64Array
  /** Per morph target, a box around its offsets. */
  readonly targetBoxes: Float64Array
}

const known = new WeakMap<Geometry, Extents>()

/** How far the morph targets can move a vertex, at the weights last given to `poseBounds`. */
const reach = new Float64Array(6)

export function extentsOf(geometry: Geometry): Extents {
  let extents = known.get(geometry)
  if (extents?.revision !== geometry.revision) known.set(geometry, (extents = measure(geometry)))
  return extents
}

/**
 * Writes a box that holds the deformed geometry. A skinned vertex is a weighted mean of where each of its joints would
 * take it, so it lies within a box around the joints' own moved boxes.
 *
 * `rows` holds each joint's transform as three rows of four, from `first` on. `first` is 0 for no skin.
 */
export function poseBounds(
  geometry: Geometry,
  weights: readonly number[] | null,
  rows: Float32Array,
  first: number,
  box: Float64Array,
): void {
  const { joints, jointBoxes, targetBoxes } = extentsOf(geometry)
  reach.fill(0)
  for (let target = 0; weights && target < weights.length && 6 * target < targetBoxes.length; target++) {
    for (let axis = 0; axis < 3; axis++) {
      const a = weights[target] * targetBoxes[6 * target + axis]
      const b = weights[target] * targetBoxes[6 * target + 3 + axis]
      reach[axis] += Math.min(a, b)
      reach[3 + axis] += Math.max(a, b)
    }
  }
  const skinned = first > 0 && joints.length > 0
  for (let axis = 0; axis < 3; axis++) {
    box[axis] = skinned ? Infinity : geometry.bounds.min[axis] + reach[axis]
    box[3 + axis] = skinned ? -Infinity : geometry.bounds.max[axis] + reach[3 + axis]
  }
  for (let i = 0; skinned && i < joints.length; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const row = first + 12 * joints[i] + 4 * axis
      let low = rows[row + 3]
      let high = low
      for (let k = 0; k < 3; k++) {
        const a = rows[row + k] * (jointBoxes[6 * i + k] + reach[k])
        const b = rows[row + k] * (jointBoxes[6 * i + 3 + k] + reach[3 + k])
        low += a < b ? a : b
        high += a < b ? b : a
      }
      if (low < box[axis]) box[axis] = low
      if (high > box[3 + axis]) box[3 + axis] = high
    }
  }
}

function measure(geometry: Geometry): Extents {
  const { revision, positions, joints, weights, extraJoints, extraWeights, morphTargets } = geometry
  const boxes = new Map<number, number[]>()
  const pull = (joint: number, vertex: number): void => {
    if (!boxes.has(joint)) boxes.set(joint, [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity])
    enclose(boxes.get(joint) as number[], positions, vertex)
  }
  extraJoints?.forEach((joint, i) => {
    if (extraWeights?.[i]) pull(joint, Math.floor(i / ((3 * extraJoints.length) / positions.length)))
  })
  for (let i = 0; joints && weights && i < joints.length; i++) {
    // A vertex with no weight at all follows its first joint.
    const unweighted = i % 4 === 0 && weights[i] + weights[i + 1] + weights[i + 2] + weights[i + 3] <= 0
    if (weights[i] !== 0 || unweighted) pull(joints[i], i >> 2)
  }
  const targetBoxes = morphTargets.flatMap(({ positions: offsets }) => {
    const box = [0, 0, 0, 0, 0, 0]
    for (let vertex = 0; offsets && vertex < offsets.length / 3; vertex++) enclose(box, offsets, vertex)
    return box
  })
  const sorted = [...boxes].sort(([a], [b]) => a - b)
  return {
    revision,
    joints: Int32Array.from(sorted, ([joint]) => joint),
    jointBoxes: Float64Array.from(sorted.flatMap(([, box]) => box)),
    targetBoxes: Float64Array.from(targetBoxes),
  }
}

function enclose(box: number[], points: Float32Array, point: number): void {
  for (let axis = 0; axis < 3; axis++) {
    box[axis] = Math.min(box[axis], points[3 * point + axis])
    box[3 + axis] = Math.max(box[3 + axis], points[3 * point + axis])
  }
}
