import type { Geometry } from '../geometry.ts'

/** The entities that bend a skinned mesh. Meshes that share one value share the work of posing it. */
export interface Skeleton {
  /** A geometry's `joints` index this list. */
  readonly joints: readonly number[]
  /** Per joint, `jointFromMesh` in the pose that the mesh was modelled in: 16 numbers, column by column. */
  readonly inverseBindMatrices: ArrayLike<number>
}

/** The most joints in one skeleton: `Geometry.joints` holds 16 bits. */
export const MAX_JOINTS = 65_536

/** The highest joint that pulls on any vertex, plus one. */
export function jointsNeeded({ joints, weights, extraJoints, extraWeights }: Geometry): number {
  let needed = 0
  for (let i = 0; joints && weights && i < joints.length; i++) {
    if (weights[i] !== 0 && joints[i] >= needed) needed = joints[i] + 1
  }
  extraJoints?.forEach((joint, i) => (needed = extraWeights?.[i] ? Math.max(needed, joint + 1) : needed))
  return needed
}
