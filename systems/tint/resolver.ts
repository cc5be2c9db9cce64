import { grown } from '../../src/base/grow.ts'
import { JournalReader } from '../../src/components/journal.ts'
import type { Table } from '../../src/components/store.ts'
import type { TintFields } from '../../src/components/tint.ts'
import type { Problems } from '../../src/runtime/problems.ts'
import type { Transforms } from '../../src/scene/transforms.ts'

export const TINT_FLOATS = 12
const NEUTRAL = [1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0]

/** Hands Tints down the hierarchy. It does work only below those that changed, and for entities that changed parent. */
export class TintResolver {
  values = new Float32Array(0)
  opacities = new Float32Array(0)
  /** By entity: the topmost ancestor, or itself, whose own opacity is below 1. All below it fade as one model. */
  fadeRoots = new Int32Array(0)
  changed = new Uint32Array(0)
  changedCount = 0

  /** By entity: its own Tint and its parent as they were last seen, whether any Tint reaches it, and the run in which it was last listed as changed. */
  private own = new Float32Array(0)
  private parents = new Int32Array(0)
  private reached = new Uint8Array(0)
  private listedIn = new Uint32Array(0)
  private run = 0
  private readonly journal: JournalReader
  private readonly next = new Float32Array(TINT_FLOATS)

  constructor(
    private readonly table: Table<TintFields>,
    private readonly transforms: Transforms,
    private readonly problems: Problems,
  ) {
    this.journal = new JournalReader(table.journal)
  }

  update(): void {
    const { table, transforms, journal } = this
    this.run++
    this.changedCount = 0
    if (this.opacities.length < transforms.parents.length) this.grow(transforms.parents.length)
    for (let i = 0, count = journal.read(); i < count; i++) this.visit(journal.entities[i], true)
    for (let i = 0; i < table.entities.length; i++) this.visit(table.entities[i], false)
    for (let i = 0; i < transforms.movedCount; i++) {
      const entity = transforms.moved[i]
      if (this.parents[entity] !== transforms.parents[entity]) this.resolveBelow(entity)
    }
  }

  /** Whether the entity or an ancestor has a Tint. */
  reaches(entity: number): boolean {
    return this.reached[entity] === 1
  }

  private visit(entity: number, always: boolean): void {
    if (entity < this.opacities.length && (this.readOwn(entity) || always)) this.resolveBelow(entity)
  }

  /** Returns whether it changed. */
  private readOwn(entity: number): boolean {
    const { next, own, table } = this
    let sum = 0
    if (table.has(entity)) {
      const { color, opacity, keepShadow, emissive, data } = table.store
      for (let i = 0; i < 3; i++) {
        // A fade or a flash that overshoots its range a little is still meant to be drawn.
        next[i] = Math.max(color[entity]?.[i], 0)
        next[4 + i] = Math.max(emissive[entity]?.[i], 0)
      }
      next[3] = Math.max(0, Math.min(opacity[entity], 1))
      next[7] = keepShadow[entity] ? 1 : 0
      for (let i = 0; i < 4; i++) next[8 + i] = data[entity]?.[i]
      for (let i = 0; i < TINT_FLOATS; i++) sum += next[i] * 0
      if (sum !== 0) this.problems.error(`${table.fault(entity)} The tint is skipped.`)
    }
    if (!table.has(entity) || sum !== 0) next.set(NEUTRAL)
    let changed = false
    for (let i = 0, at = TINT_FLOATS * entity; i < TINT_FLOATS; i++, at++) {
      changed ||= own[at] !== next[i]
      own[at] = next[i]
    }
    return changed
  }

  /** Depth first, with no stack. */
  private resolveBelow(root: number): void {
    const { parents, firstChild, nextSibling } = this.transforms
    for (let entity = root; ;) {
      this.resolve(entity, (this.parents[entity] = parents[entity]))
      if (firstChild[entity] > 0) entity = firstChild[entity]
      else {
        while (entity !== root && nextSibling[entity] === 0) entity = parents[entity]
        if (entity === root) return
        entity = nextSibling[entity]
      }
    }
  }

  /** Entity 0 does not exist, and its values are neutral. */
  private resolve(entity: number, parent: number): void {
    const { values, own, next } = this
    const at = TINT_FLOATS * entity
    const from = TINT_FLOATS * Math.max(parent, 0)
    const hasOwn = this.table.has(entity)
    for (let i = 0; i < 4; i++) {
      next[i] = values[from + i] * own[at + i]
      next[4 + i] = values[from + 4 + i] + own[at + 4 + i]
      next[8 + i] = hasOwn ? own[at + 8 + i] : values[from + 8 + i]
    }
    const reached = hasOwn ? 1 : this.reached[from / TINT_FLOATS]
    let changed = reached !== this.reached[entity]
    this.reached[entity] = reached
    for (let i = 0; i < TINT_FLOATS; i++) changed ||= values[at + i] !== next[i]
    values.set(next, at)
    this.opacities[entity] = next[3]
    this.fadeRoots[entity] = this.fadeRoots[from / TINT_FLOATS] || (own[at + 3] < 1 ? entity : 0)
    if (!changed || this.listedIn[entity] === this.run) return
    this.listedIn[entity] = this.run
    this.changed[this.changedCount++] = entity
  }

  private grow(ids: number): void {
    const known = this.opacities.length
    const { length } = (this.opacities = grown(this.opacities, ids).fill(1, known))
    this.values = grown(this.values, TINT_FLOATS * length)
    this.own = grown(this.own, TINT_FLOATS * length)
    this.fadeRoots = grown(this.fadeRoots, length)
    this.changed = grown(this.changed, length)
    this.parents = grown(this.parents, length)
    this.reached = grown(this.reached, length)
    this.listedIn = grown(this.listedIn, length)
    for (let at = TINT_FLOATS * known; at < TINT_FLOATS * length; at += TINT_FLOATS) {
      this.values.fill(1, at, at + 4)
      this.own.fill(1, at, at + 4)
    }
  }
}
