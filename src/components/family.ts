import { removeEntity, type World } from 'bitecs'
import { Journal, JournalReader } from './journal.ts'
import type { ModelFields, PartFields } from './model.ts'
import type { Table } from './store.ts'

/** Who is whose parent, by `ChildOf` or as a `Part` of a model. It also removes a model's parts with their parent. */
export class Family {
  /** The entities whose parent may have changed. Call `update` before reading it. */
  readonly journal = new Journal()
  /** Per child, the target of its `ChildOf`. */
  readonly links = new Map<number, number>()

  /** Per parent, the parts that were spawned directly under it. */
  private readonly parts = new Map<number, Set<number>>()
  /** Parts whose fields are still 0. A deserializer adds a component first, and writes its columns later. */
  private readonly unwritten = new Set<number>()
  /** The parts that are being removed, each with its `addedAt`, since an observer may hand its id to another. */
  private readonly doomed = new Map<number, number>()
  private readonly partChanges: JournalReader

  constructor(
    private readonly world: World,
    Model: Table<ModelFields>,
    private readonly Part: Table<PartFields>,
  ) {
    this.partChanges = new JournalReader(Part.journal)
    Model.onRemove.push((root) => this.removeParts(root))
    Part.onRemove.push((part) => {
      const { parent, model, node } = Part.store
      const entities = Model.store.entities[model[part]]
      if (entities?.[node[part]] === part) entities[node[part]] = 0
      this.parts.get(parent[part])?.delete(part)
      this.removeParts(part)
    })
  }

  /** The entity's parent now, or 0. */
  parentOf(entity: number): number {
    return this.links.get(entity) ?? (this.Part.has(entity) ? this.Part.store.parent[entity] : 0)
  }

  /** The parts that were spawned directly under `parent`, wherever a `ChildOf` has put them since. */
  partsOf(parent: number): Iterable<number> {
    this.update()
    return this.parts.get(parent) ?? []
  }

  /** Records a `ChildOf`. */
  link(child: number, parent: number): void {
    this.links.set(child, parent)
    this.journal.note(child)
  }

  /** Forgets a `ChildOf`, unless another has replaced it. */
  unlink(child: number, parent: number): void {
    if (this.links.get(child) !== parent) return
    this.links.delete(child)
    this.journal.note(child)
  }

  /** Takes in the parts that have come and gone. */
  update(): void {
    const { partChanges, unwritten } = this
    if (unwritten.size > 0) for (const part of unwritten) this.adopt(part)
    for (let i = 0, count = partChanges.read(); i < count; i++) this.adopt(partChanges.entities[i])
  }

  /** Forgets all, for a world that was reset or deleted. */
  clear(): void {
    this.update()
    this.parts.clear()
    for (const [child, parent] of this.links) this.unlink(child, parent)
  }

  private adopt(part: number): void {
    const { Part, parts, unwritten } = this
    const parent = Part.has(part) ? Part.store.parent[part] : 0
    if (Part.has(part) && !parent && !Part.store.model[part]) return void unwritten.add(part)
    unwritten.delete(part)
    if (parent > 0) parts.set(parent, (parts.get(parent) ?? new Set<number>()).add(part))
    this.journal.note(part)
  }

  /** A part's removal comes back here for its own parts. They wait in a queue, or a deep model would overflow the stack. */
  private removeParts(parent: number): void {
    const { Part, doomed } = this
    const isOutermost = doomed.size === 0
    for (const part of this.partsOf(parent)) {
      Part.store.parent[part] = 0
      if (!this.links.has(part)) doomed.set(part, Part.addedAt[part])
    }
    this.parts.delete(parent)
    if (!isOutermost) return
    try {
      for (const [part, addedAt] of doomed) if (Part.addedAt[part] === addedAt) removeEntity(this.world, part)
    } finally {
      doomed.clear()
    }
  }
}
