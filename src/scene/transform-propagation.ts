import type { World } from 'bitecs'
import { grown } from '../base/grow.ts'
import { IdList } from '../base/id-list.ts'
import { LIMITS } from '../base/limits.ts'
import { JournalReader } from '../components/journal.ts'
import { familyOf, tablesOf, type Tables } from '../components/tables.ts'
import { Hierarchy } from './hierarchy.ts'
import type { Transforms } from './transforms.ts'
import { PropagationState, writeMatrices } from './write-matrices.ts'

/** Recomputes the world matrices of the entities whose Transform, or an ancestor's, changed. */
export class TransformPropagation {
  private readonly tables: Tables
  private readonly hierarchy: Hierarchy
  private readonly journals: JournalReader[]
  /** The entities whose columns are compared: those that have a Transform and are not Static. */
  private readonly watched = new IdList()
  /** The roots of the models whose nodes were left behind. */
  private readonly behind = new IdList()
  private readonly state: PropagationState
  /** By entity, how many ancestors it has. */
  private depths = new Int32Array(0)
  private readonly single = new Uint32Array(1)
  /** By entity, the Transform's `addedAt` when it was last reported as invalid. */
  private readonly reported = new Map<number, number>()

  constructor(
    world: World,
    private readonly out: Transforms,
    private readonly report: (message: string) => void,
    /** Whether the nodes of the model with this root may stay where they were, as nothing sees them here or there. */
    private readonly lags?: (root: number) => boolean,
  ) {
    this.tables = tablesOf(world)
    this.state = new PropagationState(this.tables.Transform.store, out, (entity) => this.reportValues(entity))
    this.hierarchy = new Hierarchy(familyOf(world), out, (entity) => this.touch(entity), report)
    this.journals = [this.tables.Transform, this.tables.Static].map((table) => new JournalReader(table.journal))
  }

  /** `stamp` goes into `movedAt`, and must rise. Without `compare`, writes into the columns are left for a later call. */
  update(stamp: number, compare = true): void {
    const { out, state, behind, watched } = this
    state.stamp = stamp
    out.movedCount = 0
    this.hierarchy.update()
    for (let i = behind.count - 1; i >= 0; i--) {
      const root = behind.ids[i]
      if (this.lags?.(root)) continue
      behind.toggle(root, false)
      this.touch(root)
    }
    for (let j = 0; j < this.journals.length; j++) {
      const journal = this.journals[j]
      for (let i = 0, count = journal.read(); i < count; i++) this.review(journal.entities[i])
    }
    if (compare && watched.count > 0) writeMatrices(state, watched.ids, 0, watched.count, true)
    if (state.staleCount === 0) return
    const first = out.movedCount
    this.listStale()
    writeMatrices(state, out.moved, first, out.movedCount, false)
  }

  /** Takes in an entity whose Transform or Static was added, removed or `set`. */
  private review(e: number): void {
    const { Transform, Static } = this.tables
    const { state, single } = this
    const has = Transform.has(e)
    const addedAt = has ? Transform.addedAt[e] : 0
    this.watched.toggle(e, has && !Static.has(e))
    single[0] = e
    if (e >= state.addedAt.length || addedAt !== state.addedAt[e]) this.touch(e)
    else if (has) writeMatrices(state, single, 0, 1, true)
    state.addedAt[e] = addedAt
  }

  /** Has the entity's matrix, and those below it, recomputed at the end of this update. */
  private touch(e: number): void {
    const { state } = this
    if (e >= state.isStale.length) {
      state.reserve(e + 1)
      this.depths = grown(this.depths, state.isStale.length)
    }
    if (state.isStale[e] === 0) state.stale[state.staleCount++] = e
    state.isStale[e] = 1
  }

  /** Lists the stale entities and all below them as moved, each after its parent. */
  private listStale(): void {
    const { stale, staleCount, isStale } = this.state
    const { parents } = this.out
    for (let i = 0; i < staleCount; i++) {
      // It takes a second turn for an entity among nodes that were left behind.
      while (isStale[stale[i]] === 1) {
        let top = stale[i]
        for (let e = parents[top]; e > 0; e = parents[e]) if (isStale[e] === 1) top = e
        this.listTree(top)
      }
    }
    this.state.staleCount = 0
  }

  /** Breadth first, with the list of moved entities for its queue. */
  private listTree(top: number): void {
    const { out, depths } = this
    const { moved, parents, firstChild, nextSibling } = out
    const { adrift, isStale } = this.state
    const { Model, Part } = this.tables
    const { cut } = this.hierarchy
    let count = out.movedCount
    moved[count++] = top
    for (let next = count - 1; next < count; next++) {
      const e = moved[next]
      const depth = (depths[e] = parents[e] > 0 ? depths[parents[e]] + 1 : 0)
      isStale[e] = 0
      adrift[e] = depth === LIMITS.hierarchyDepth || (cut.size > 0 && cut.has(e)) ? 1 : 0
      if (depth === LIMITS.hierarchyDepth) {
        this.report(`ChildOf on entity ${e}: the hierarchy is over ${depth} deep. It and all below it are skipped.`)
      }
      if (firstChild[e] === 0) continue
      const lags = Model.has(e) && this.lags?.(e)
      if (lags) this.behind.toggle(e, true)
      for (let child = firstChild[e]; child > 0; child = nextSibling[child]) {
        if (!(lags && Part.has(child) && Part.store.model[child] === e)) moved[count++] = child
      }
    }
    out.movedCount = count
  }

  private reportValues(e: number): void {
    if (this.reported.get(e) === this.state.addedAt[e]) return
    this.reported.set(e, this.state.addedAt[e])
    const fault =
      this.tables.Transform.fault(e) ??
      `Transform on entity ${e}: rotation must be a quaternion that is not all 0, and no value may overflow.`
    this.report(`${fault} The entity and its children are skipped.`)
  }
}
