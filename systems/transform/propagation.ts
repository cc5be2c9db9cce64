import { grown } from '../../src/base/grow.ts'
import type { Table } from '../../src/components/store.ts'
import type { TransformColumns } from '../../src/components/transform.ts'
import type { Problems } from '../../src/runtime/problems.ts'
import type { Transforms } from '../../src/scene/transforms.ts'
import { ADRIFT, type Hierarchy } from './hierarchy.ts'

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]

/** Recomputes the world matrices of the entities whose Transform, or an ancestor's, changed. */
export class TransformPropagation {
  /** By entity, the ten columns as they were last seen. */
  private seen = new Float64Array(0)
  /** By entity, the Transform's `addedAt` when it was last reported as invalid. */
  private readonly reported = new Map<number, number>()

  constructor(
    private readonly table: Table<TransformColumns>,
    private readonly out: Transforms,
    private readonly problems: Problems,
  ) {}

  update({ order, count, parents, fresh }: Hierarchy, frame: number): void {
    const seen = (this.seen = grown(this.seen, 10 * parents.length))
    const { matrices: m, movedAt, valid, mirrored } = this.out
    const { addedAt, store: t } = this.table
    const { x: xs, y: ys, z: zs, qx: qxs, qy: qys, qz: qzs, qw: qws, sx: sxs, sy: sys, sz: szs } = t

    for (let i = 0; i < count; i++) {
      const e = order[i]
      const parent = parents[e]
      const inherited = fresh[e] === 1 || (parent > 0 && movedAt[parent] === frame)
      const at = 12 * e
      if (e < addedAt.length && addedAt[e] > 0) {
        // prettier-ignore
        const x = xs[e], y = ys[e], z = zs[e], qx = qxs[e], qy = qys[e], qz = qzs[e], qw = qws[e], sx = sxs[e], sy = sys[e], sz = szs[e]
        const s = 10 * e
        // prettier-ignore
        if (
          !inherited && seen[s] === x && seen[s + 1] === y && seen[s + 2] === z &&
          seen[s + 3] === qx && seen[s + 4] === qy && seen[s + 5] === qz && seen[s + 6] === qw &&
          seen[s + 7] === sx && seen[s + 8] === sy && seen[s + 9] === sz
        ) continue
        seen[s] = x
        seen[s + 1] = y
        seen[s + 2] = z
        seen[s + 3] = qx
        seen[s + 4] = qy
        seen[s + 5] = qz
        seen[s + 6] = qw
        seen[s + 7] = sx
        seen[s + 8] = sy
        seen[s + 9] = sz

        // Dividing by the quaternion's squared length makes any length do.
        const k = 2 / (qx * qx + qy * qy + qz * qz + qw * qw)
        m[at] = (1 - k * (qy * qy + qz * qz)) * sx
        m[at + 1] = k * (qx * qy - qz * qw) * sy
        m[at + 2] = k * (qx * qz + qy * qw) * sz
        m[at + 3] = x
        m[at + 4] = k * (qx * qy + qz * qw) * sx
        m[at + 5] = (1 - k * (qx * qx + qz * qz)) * sy
        m[at + 6] = k * (qy * qz - qx * qw) * sz
        m[at + 7] = y
        m[at + 8] = k * (qx * qz - qy * qw) * sx
        m[at + 9] = k * (qy * qz + qx * qw) * sy
        m[at + 10] = (1 - k * (qx * qx + qy * qy)) * sz
        m[at + 11] = z

        // Any NaN or infinity among the ten makes this sum one too.
        const volume = sx * sy * sz
        const sound = volume !== 0 && (x + y + z + volume + k + qx + qy + qz + qw) * 0 === 0
        valid[e] = sound ? 1 : 0
        mirrored[e] = volume < 0 ? 1 : 0
        if (!sound) this.report(e)
      } else if (inherited) {
        m.set(IDENTITY, at)
        valid[e] = 1
        mirrored[e] = 0
      } else continue

      if (parent === ADRIFT) valid[e] = 0
      else if (parent > 0) {
        valid[e] &= valid[parent]
        mirrored[e] ^= mirrored[parent]
        premultiply(m, at, 12 * parent)
      }
      movedAt[e] = frame
      fresh[e] = 0
    }
  }

  private report(e: number): void {
    const { store: t, addedAt } = this.table
    if (this.reported.get(e) === addedAt[e]) return
    this.reported.set(e, addedAt[e])
    const scale = [t.sx[e], t.sy[e], t.sz[e]]
    const fault =
      this.table.fault(e) ??
      (t.sx[e] * t.sy[e] * t.sz[e] === 0
        ? `Transform on entity ${e}: scale must not be 0 (got [${scale.join(', ')}]); Mesh.visible hides a mesh.`
        : `Transform on entity ${e}: rotation must be a quaternion that is not all 0, and no value may overflow.`)
    this.problems.error(`${fault} The entity and its children are skipped.`)
  }
}

/** Replaces the matrix at `at` by the parent's times it. */
function premultiply(m: Float64Array, at: number, parent: number): void {
  for (let column = 0; column < 4; column++) {
    const x = m[at + column]
    const y = m[at + 4 + column]
    const z = m[at + 8 + column]
    for (let row = 0; row < 12; row += 4) {
      const p = parent + row
      m[at + row + column] = m[p] * x + m[p + 1] * y + m[p + 2] * z + (column === 3 ? m[p + 3] : 0)
    }
  }
}
