import { mat4, quat } from 'gl-matrix'
import type { AnimatedProperty, RestNode, Rig } from '../../src/assets/animation/clip.ts'

/** Where a node's properties lie within its stretch of a pose. Its morph weights come last. */
export const PLACES = { position: 0, rotation: 3, scale: 7, weights: 10, property: 0 } as const

export type Nodes = readonly RestNode[]

/** A model's nodes, and then its other animated properties, as one list of numbers. All copies of the model share it. */
export interface RestPose {
  readonly nodes: Nodes
  readonly properties: readonly AnimatedProperty[]
  readonly values: Float64Array
  /** Per node and then per property, where its stretch begins. One more entry marks the end. */
  readonly starts: Int32Array
  /** The nodes, each after its parent. */
  readonly order: readonly number[]
  /** Room for the poses that mixing works on. */
  readonly scratch: readonly Float64Array[]
}

const restPoses = new WeakMap<Nodes, RestPose>()

export function restPoseOf({ nodes, clips }: Rig): RestPose {
  let pose = restPoses.get(nodes)
  if (!pose) {
    const properties = clips.find((clip) => clip.nodes === nodes)?.properties ?? []
    const stretches = [
      ...nodes.map(({ position, rotation, scale, weights }) => [
        ...position,
        ...quat.normalize([], rotation),
        ...scale,
        ...weights,
      ]),
      ...properties.map(({ rest }) => rest),
    ]
    const starts = new Int32Array(stretches.length + 1)
    stretches.forEach(({ length }, i) => (starts[i + 1] = starts[i] + length))
    const values = Float64Array.from(stretches.flat())
    const scratch = Array.from({ length: 5 }, () => values.slice())
    restPoses.set(nodes, (pose = { nodes, properties, values, starts, order: topDown(nodes), scratch }))
  }
  return pose
}

/** A node's parent, its parent's parent, and so on. */
export function ancestorsOf(nodes: Nodes, node: number): number[] {
  const ancestors = []
  for (let above = nodes[node].parent ?? -1; above >= 0; above = nodes[above].parent ?? -1) ancestors.push(above)
  return ancestors
}

/** `modelFromParent` at rest, for the space that the node's position is given in. */
export function parentSpace(nodes: Nodes, node: number): mat4 {
  const matrix = mat4.identity([])
  for (const above of ancestorsOf(nodes, node)) {
    const { position, rotation, scale } = nodes[above]
    mat4.multiply(matrix, mat4.fromRotationTranslationScale([], quat.normalize([], rotation), position, scale), matrix)
  }
  return matrix
}

function topDown(nodes: Nodes): number[] {
  const depths = nodes.map((_, node) => ancestorsOf(nodes, node).length)
  return [...nodes.keys()].sort((a, b) => depths[a] - depths[b])
}
