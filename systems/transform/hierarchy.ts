import { getRelationTargets, hasComponent, type World } from 'bitecs'
import { grown } from '../../src/base/grow.ts'
import { LIMITS } from '../../src/base/limits.ts'
import { childrenOf, componentsOf, tablesOf } from '../../src/components/tables.ts'
import type { Problems } from '../../src/runtime/problems.ts'

/** In `parents`, for an entity in or below a cycle, or deeper than the limit. */
export const ADRIFT = -1

const UNSEEN = 0
const ON_PATH = -1
const LOST = -2

/** Who is whose parent, and an order in which parents come before their children. It is rebuilt only when that changes. */
export class Hierarchy {
  /** The first `count` are the entities with a Transform, and their ancestors. */
  order = new Uint32Array(0)
  count = 0
  /** By entity: its parent, or 0, or `ADRIFT`. */
  parents = new Int32Array(0)
  /** By entity: 1 if it is new, or has a new parent. Whoever acts on it sets it back to 0. */
  fresh = new Uint8Array(0)

  /** By entity: its `ChildOf` pair, and the parent in it. */
  private readonly pairs: (object | undefined)[] = []
  private linked = new Int32Array(0)
  private depths = new Int32Array(0)
  private addedAt = new Uint32Array(0)
  private readonly path: number[] = []
  private revision = -1

  constructor(
    private readonly world: World,
    private readonly problems: Problems,
  ) {}

  update(): void {
    const { Transform, Part } = tablesOf(this.world)
    const children = childrenOf(this.world)
    const revision = Transform.revision + children.revision + Part.revision
    if (!this.relink() && revision === this.revision) return
    this.revision = revision
    this.reserve(Math.max(Transform.addedAt.length, Part.addedAt.length))
    this.depths.fill(UNSEEN)
    this.count = 0
    for (let i = 0; i < Transform.entities.length; i++) this.enlist(Transform.entities[i])
  }

  /** bitECS announces an entity's first parent, but not a move to another. So each link is checked. */
  private relink(): boolean {
    const { world, pairs } = this
    const { entities } = childrenOf(world)
    let changed = false
    for (let i = 0; i < entities.length; i++) {
      const child = entities[i]
      const pair = pairs[child]
      if (pair !== undefined && hasComponent(world, child, pair)) continue
      const { ChildOf } = componentsOf(world)
      const parent: unknown = getRelationTargets(world, child, ChildOf).at(0)
      this.reserve(Math.max(child, typeof parent === 'number' ? parent : 0) + 1)
      this.linked[child] = typeof parent === 'number' ? parent : 0
      pairs[child] = typeof parent === 'number' ? ChildOf(parent) : undefined
      changed = true
    }
    return changed
  }

  private parentOf(entity: number): number {
    if (childrenOf(this.world).has(entity)) return this.linked[entity]
    const { Part } = tablesOf(this.world)
    return Part.has(entity) ? Part.store.parent[entity] : 0
  }

  /** Walks up to an entity that is in the order already, then adds the path from the top down. */
  private enlist(entity: number): void {
    const { path } = this
    const { Transform } = tablesOf(this.world)
    let length = 0
    let top = entity
    for (; top > 0 && this.depths[top] === UNSEEN; top = this.parentOf(top)) {
      this.depths[top] = ON_PATH
      path[length++] = top
      this.reserve(this.parentOf(top) + 1)
    }
    if (top > 0 && this.depths[top] === ON_PATH) {
      const least = Math.min(...path.slice(path.indexOf(top), length).slice(0, LIMITS.hierarchyDepth))
      this.problems.error(
        `ChildOf on entity ${least}: it is its own ancestor. It and all below it are skipped until the cycle is broken.`,
      )
    }
    let depth = top > 0 ? this.depths[top] : 0
    while (length > 0) {
      const e = path[--length]
      if (depth === LIMITS.hierarchyDepth) {
        this.problems.error(
          `ChildOf on entity ${e}: the hierarchy is over ${LIMITS.hierarchyDepth} deep. It and all below it are skipped.`,
        )
      }
      depth = depth < 0 || depth === LIMITS.hierarchyDepth ? LOST : depth + 1
      const parent = depth === LOST ? ADRIFT : top
      // An ancestor without a Transform has no stamp to tell it from an earlier entity of its id.
      const addedAt = Transform.has(e) ? Transform.addedAt[e] : 0
      if (parent !== this.parents[e] || addedAt !== this.addedAt[e] || addedAt === 0) this.fresh[e] = 1
      this.parents[e] = parent
      this.addedAt[e] = addedAt
      this.depths[e] = depth
      this.order[this.count++] = top = e
    }
  }

  private reserve(ids: number): void {
    if (ids <= this.parents.length) return
    this.order = grown(this.order, ids)
    this.parents = grown(this.parents, ids)
    this.fresh = grown(this.fresh, ids)
    this.linked = grown(this.linked, ids)
    this.depths = grown(this.depths, ids)
    this.addedAt = grown(this.addedAt, ids)
    while (this.pairs.length < this.parents.length) this.pairs.push(undefined)
  }
}
