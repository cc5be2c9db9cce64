import type { World } from 'bitecs'
import { grown } from '../base/grow.ts'
import { IdList } from '../base/id-list.ts'
import { LIMITS } from '../base/limits.ts'
import { JournalReader } from '../components/journal.ts'
import { familyOf, tablesOf, type Tables } from '../components/tables.ts'
import type { Transforms } from './transforms.ts'
import { Hierarchy } from './hierarchy.ts'

/** The ten columns of an entity that has no Transform. */
const IDENTITY = [0, 0, 0, 0, 0, 0, 1, 1, 1, 1]

/** Recomputes the world matrices of the entities whose Transform, or an ancestor's, changed. */
export class TransformPropagation {
  private readonly tables: Tables
  private readonly hierarchy: Hierarchy
  private readonly journals: JournalReader[]
  /** The entities whose columns are compared: those that have a Transform and are not Static. */
  private readonly watched = new IdList()
  /** The roots of the models whose nodes were left behind. */
  private readonly behind = new IdList()
  /** By entity, the ten columns as they were last seen. */
  private seen = new Float64Array(0)
  /** By entity, how many ancestors it has. */
  private depths = new Int32Array(0)
  /** The first `staleCount` wait for a new matrix. By entity, `isStale` is 1 for these. */
  private stale = new Int32Array(0)
  private staleCount = 0
  private isStale = new Uint8Array(0)
  /** By entity, the Transform's `addedAt` as last seen, and when it was last reported as invalid. */
  private addedAt = new Uint32Array(0)
  private readonly reported = new Map<number, number>()
  private readonly single = new Int32Array(1)
  private stamp = 0

  constructor(
    world: World,
    private readonly out: Transforms,
    private readonly report: (message: string) => void,
    /** Whether the nodes of the model with this root may stay where they were, as nothing sees them here or there. */
    private readonly lags?: (root: number) => boolean,
  ) {
    this.tables = tablesOf(world)
    this.hierarchy = new Hierarchy(familyOf(world), out, (entity) => this.touch(entity), report)
    this.journals = [this.tables.Transform, this.tables.Static].map((table) => new JournalReader(table.journal))
  }

  /** `stamp` goes into `movedAt`, and must rise. Without `compare`, writes into the columns are left for a later call. */
  update(stamp: number, compare = true): void {
    this.stamp = stamp
    this.out.movedCount = 0
    this.hierarchy.update()
    for (let j = 0; j < this.journals.length; j++) {
      const journal = this.journals[j]
      for (let i = 0, count = journal.read(); i < count; i++) this.review(journal.entities[i])
    }
    for (let i = this.behind.count - 1; i >= 0; i--) {
      const root = this.behind.ids[i]
      if (this.lags?.(root)) continue
      this.behind.toggle(root, false)
      this.touch(root)
    }
    if (compare) this.compare(this.watched.ids, this.watched.count)

    const { stale, isStale } = this
    const { parents } = this.out
    for (let i = 0; i < this.staleCount; i++) {
      // It takes a second turn for an entity among nodes that were left behind.
      while (isStale[stale[i]] === 1) {
        let top = stale[i]
        for (let e = parents[top]; e > 0; e = parents[e]) if (isStale[e] === 1) top = e
        this.placeTree(top)
      }
    }
    this.staleCount = 0
  }

  /** Takes in an entity whose Transform or Static was added, removed or `set`. */
  private review(e: number): void {
    const { Transform, Static } = this.tables
    const has = Transform.has(e)
    const addedAt = has ? Transform.addedAt[e] : 0
    this.watched.toggle(e, has && !Static.has(e))
    if (e >= this.addedAt.length || addedAt !== this.addedAt[e]) this.touch(e)
    this.addedAt[e] = addedAt
    this.single[0] = e
    if (has) this.compare(this.single, 1)
  }

  /** Has the entity's matrix, and those below it, recomputed at the end of this update. */
  private touch(e: number): void {
    if (e >= this.isStale.length) {
      this.isStale = grown(this.isStale, e + 1)
      const { length } = this.isStale
      this.out.reserve(length)
      this.seen = grown(this.seen, 10 * length)
      this.depths = grown(this.depths, length)
      this.stale = grown(this.stale, length)
      this.addedAt = grown(this.addedAt, length)
    }
    if (!this.tables.Transform.has(e)) this.seen.set(IDENTITY, 10 * e)
    if (this.isStale[e] === 0) this.stale[this.staleCount++] = e
    this.isStale[e] = 1
  }

  /** Finds which of the first `count` of `entities` have moved. This loop is most of a still frame's work. */
  private compare(entities: Int32Array, count: number): void {
    const { seen, stale, isStale, stamp } = this
    const { parents, firstChild, movedAt } = this.out
    const {
      x: xs,
      y: ys,
      z: zs,
      qx: qxs,
      qy: qys,
      qz: qzs,
      qw: qws,
      sx: sxs,
      sy: sys,
      sz: szs,
    } = this.tables.Transform.store
    const hasCycles = this.hierarchy.cut.size > 0

    for (let i = 0; i < count; i++) {
      const e = entities[i]
      // prettier-ignore
      const x = xs[e], y = ys[e], z = zs[e], qx = qxs[e], qy = qys[e], qz = qzs[e], qw = qws[e], sx = sxs[e], sy = sys[e], sz = szs[e]
      const s = 10 * e
      // prettier-ignore
      if (
        seen[s] === x && seen[s + 1] === y && seen[s + 2] === z &&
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

      if (isStale[e] === 1) continue
      // Most movers have neither parent nor child, and are done at once, while their numbers are in the cache.
      if ((parents[e] | firstChild[e]) === 0 && !hasCycles) {
        if (movedAt[e] !== stamp) this.placeLocally(e)
      } else {
        isStale[e] = 1
        stale[this.staleCount++] = e
      }
    }
  }

  /** Recomputes `top` and all below it, breadth first. The list of moved entities is the queue. */
  private placeTree(top: number): void {
    const { out } = this
    const { moved, firstChild, nextSibling } = out
    const { Model, Part } = this.tables
    let next = out.movedCount
    this.place(top)
    while (next < out.movedCount) {
      const parent = moved[next++]
      const lags = firstChild[parent] > 0 && Model.has(parent) && this.lags?.(parent)
      if (lags) this.behind.toggle(parent, true)
      for (let child = firstChild[parent]; child > 0; child = nextSibling[child]) {
        if (!(lags && Part.has(child) && Part.store.model[child] === parent)) this.place(child)
      }
    }
  }

  private place(e: number): void {
    const { depths } = this
    const { matrices, parents, valid, collapsed, mirrored } = this.out
    const parent = parents[e]
    this.isStale[e] = 0
    this.placeLocally(e)
    depths[e] = parent > 0 ? depths[parent] + 1 : 0
    if (parent > 0) {
      const sound = (valid[e] | collapsed[e]) & (valid[parent] | collapsed[parent])
      valid[e] &= valid[parent]
      collapsed[e] = sound - valid[e]
      mirrored[e] ^= mirrored[parent]
      premultiply(matrices, 12 * e, 12 * parent)
    } else if (this.hierarchy.cut.has(e)) valid[e] = collapsed[e] = 0
    if (depths[e] === LIMITS.hierarchyDepth) {
      valid[e] = collapsed[e] = 0
      this.report(
        `ChildOf on entity ${e}: the hierarchy is over ${LIMITS.hierarchyDepth} deep. It and all below it are skipped.`,
      )
    }
  }

  /** Writes the entity's `parentFromLocal`, and lists it as moved. */
  private placeLocally(e: number): void {
    const { seen, out } = this
    const m = out.matrices
    const s = 10 * e
    const at = 12 * e
    // prettier-ignore
    const x = seen[s], y = seen[s + 1], z = seen[s + 2], qx = seen[s + 3], qy = seen[s + 4], qz = seen[s + 5], qw = seen[s + 6], sx = seen[s + 7], sy = seen[s + 8], sz = seen[s + 9]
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
    const sound = (x + y + z + volume + k + qx + qy + qz + qw) * 0 === 0
    out.valid[e] = sound && volume !== 0 ? 1 : 0
    out.collapsed[e] = sound && volume === 0 ? 1 : 0
    out.mirrored[e] = volume < 0 ? 1 : 0
    out.movedAt[e] = this.stamp
    out.moved[out.movedCount++] = e
    if (!sound) this.reportValues(e)
  }

  private reportValues(e: number): void {
    if (this.reported.get(e) === this.addedAt[e]) return
    this.reported.set(e, this.addedAt[e])
    const fault =
      this.tables.Transform.fault(e) ??
      `Transform on entity ${e}: rotation must be a quaternion that is not all 0, and no value may overflow.`
    this.report(`${fault} The entity and its children are skipped.`)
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
