import { grown } from '../base/grow.ts'
import type { Family } from '../components/family.ts'
import { JournalReader } from '../components/journal.ts'
import type { Transforms } from './transforms.ts'

/** Keeps the tree in `Transforms` like the world's, at a cost that follows the links that changed. */
export class Hierarchy {
  /** The entities whose link to their parent would close a cycle. In the tree they are roots. */
  readonly cut = new Set<number>()

  private previousSibling = new Int32Array(0)
  private readonly changes: JournalReader

  constructor(
    private readonly family: Family,
    private readonly out: Transforms,
    /** Told of each entity whose matrix has to be found anew. It makes room for that id in `out`. */
    private readonly touch: (entity: number) => void,
    private readonly report: (message: string) => void,
  ) {
    this.changes = new JournalReader(family.journal)
  }

  update(): void {
    this.family.update()
    let count = this.changes.read()
    if (count === 0) return
    const { entities } = this.changes
    // Any change may have broken a cycle.
    if (this.cut.size > 0) {
      for (const entity of this.cut) entities[count++] = entity
      this.cut.clear()
    }
    // All old links go first, or a parent and a child that swap places would pass for a cycle.
    for (let i = 0; i < count; i++) this.detach(entities[i])
    for (let i = 0; i < count; i++) this.attach(entities[i], this.family.parentOf(entities[i]))
  }

  private detach(entity: number): void {
    this.touch(entity)
    const { parents, firstChild, nextSibling } = this.out
    if (parents[entity] === 0) return
    const previous = this.previousSibling[entity]
    const next = nextSibling[entity]
    if (previous > 0) nextSibling[previous] = next
    else firstChild[parents[entity]] = next
    if (next > 0) this.previousSibling[next] = previous
    parents[entity] = nextSibling[entity] = 0
  }

  private attach(entity: number, parent: number): void {
    if (!(parent > 0) || this.out.parents[entity] > 0) return
    // A parent with no Transform may never have been given a matrix.
    if (!this.out.movedAt[parent]) this.touch(parent)
    const { parents, firstChild, nextSibling } = this.out
    let top = parent
    if (firstChild[entity] > 0) while (parents[top] > 0) top = parents[top]
    if (top === entity) return this.cutCycle(entity, parent)
    const previousSibling = (this.previousSibling = grown(this.previousSibling, parents.length))
    const next = firstChild[parent]
    if (next > 0) previousSibling[next] = entity
    previousSibling[entity] = 0
    nextSibling[entity] = next
    firstChild[parent] = entity
    parents[entity] = parent
  }

  private cutCycle(entity: number, parent: number): void {
    this.cut.add(entity)
    // The same cycle is named alike wherever it is cut.
    let least = entity
    for (let e = parent; e > 0; e = this.out.parents[e]) least = Math.min(least, e)
    this.report(
      `ChildOf on entity ${least}: it is its own ancestor. It and all below it are skipped until the cycle is broken.`,
    )
  }
}
