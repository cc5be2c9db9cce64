import type { Skeleton } from '../../src/assets/animation/skeleton.ts'
import type { Table } from '../../src/components/store.ts'
import type { TransformColumns } from '../../src/components/transform.ts'
import type { Transforms } from '../../src/scene/transforms.ts'

/** The mesh's `localFromWorld` without its translation, row by row. */
const inverse = new Float64Array(9)
/** One row of `meshFromJoint`. */
const row = new Float64Array(4)

/** A skeleton's joints, as one renderer follows them. */
export class Joints {
  /** The frame in which a mesh last placed this skeleton's matrices in the table, the mesh, and their first texel. */
  placedIn = 0
  placedBy = 0
  first = 0
  /** Whether a joint moved in that frame, and whether those texels changed. */
  moved = false
  rewritten = false
  /** A joint that has been removed, or 0. */
  lost = 0

  /** Per joint, the `addedAt` of its Transform, which tells it from a later entity with its id. −1 once it is gone. */
  private readonly stamps: number[]

  constructor(
    readonly skeleton: Skeleton,
    private readonly table: Table<TransformColumns>,
    private readonly transforms: Transforms,
  ) {
    this.stamps = skeleton.joints.map((joint) => (table.has(joint) ? table.addedAt[joint] : 0))
  }

  /** Whether any joint moved, came or went in the given frame. */
  movedIn(frame: number): boolean {
    const { stamps } = this
    const { joints } = this.skeleton
    const { movedAt } = this.transforms
    let moved = false
    for (let i = 0; i < stamps.length; i++) {
      if (stamps[i] < 0) continue
      const stamp = this.table.has(joints[i]) ? this.table.addedAt[joints[i]] : 0
      if (stamp !== stamps[i]) {
        if (stamps[i] > 0) this.lost = joints[i]
        stamps[i] = stamps[i] > 0 ? -1 : stamp
        moved = true
      } else if (stamp > 0 && movedAt[joints[i]] === frame) moved = true
    }
    return moved
  }

  /**
   * Writes, per joint, three rows of four that take a vertex from where it was modelled to where the joint puts it.
   * Both are in the mesh's own space, which keeps the numbers small however far from the origin it stands.
   * A joint that is missing or invalid leaves its vertices as they were modelled.
   */
  write(mesh: number, out: Float32Array, first: number): void {
    const { joints, inverseBindMatrices: bind } = this.skeleton
    const { matrices: m, valid, collapsed } = this.transforms
    const origin = 12 * mesh
    invert(m, origin)
    for (let i = 0; i < this.stamps.length; i++) {
      const to = first + 12 * i
      if (this.stamps[i] <= 0 || (valid[joints[i]] | collapsed[joints[i]]) === 0) {
        for (let k = 0; k < 12; k++) out[to + k] = k % 5 === 0 ? 1 : 0
        continue
      }
      const j = 12 * joints[i]
      const x = m[j + 3] - m[origin + 3]
      const y = m[j + 7] - m[origin + 7]
      const z = m[j + 11] - m[origin + 11]
      for (let r = 0; r < 3; r++) {
        const a = inverse[3 * r]
        const b = inverse[3 * r + 1]
        const c = inverse[3 * r + 2]
        for (let k = 0; k < 3; k++) row[k] = a * m[j + k] + b * m[j + 4 + k] + c * m[j + 8 + k]
        row[3] = a * x + b * y + c * z
        for (let k = 0, column = 16 * i; k < 4; k++, column += 4) {
          const turned = row[0] * bind[column] + row[1] * bind[column + 1] + row[2] * bind[column + 2]
          out[to + 4 * r + k] = k === 3 ? turned + row[3] : turned
        }
      }
    }
  }
}

export function sameMatrix(m: Float64Array, entity: number, other: number): boolean {
  for (let i = 0; i < 12; i++) if (m[12 * entity + i] !== m[12 * other + i]) return false
  return true
}

/** The inverse is the transposed cofactors over the determinant. */
function invert(m: Float64Array, at: number): void {
  for (let r = 0; r < 3; r++) {
    const next = at + 4 * ((r + 1) % 3)
    const last = at + 4 * ((r + 2) % 3)
    for (let c = 0; c < 3; c++) {
      const u = (c + 1) % 3
      const v = (c + 2) % 3
      inverse[3 * c + r] = m[next + u] * m[last + v] - m[next + v] * m[last + u]
    }
  }
  const determinant = m[at] * inverse[0] + m[at + 1] * inverse[3] + m[at + 2] * inverse[6]
  for (let i = 0; i < 9; i++) inverse[i] /= determinant
}
