import type { Geometry } from '../../src/assets/geometry.ts'
import type { Material } from '../../src/assets/material.ts'
import { grown } from '../../src/base/grow.ts'
import { IdList } from '../../src/base/id-list.ts'
import { JournalReader } from '../../src/components/journal.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Batch } from '../../src/scene/batches.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { faded, FlagCounts } from './flags.ts'
import { Slots } from './slots.ts'
import { writeInstances } from './write-instances.ts'

const { CASTS, RECEIVES, DIMS } = INSTANCE
/** Bits of `Batcher.seen`, above those of the three switches. */
const MIRRORED = 8
const UNKNOWN = 16

/**
 * Gives each mesh entity a slot and a batch, and rewrites the slots of those that changed. A game writes to columns and
 * sets no flag, so each mesh is compared in every frame. A `Static` one is looked at only when something is known to have changed.
 */
export class Batcher {
  private readonly slots: Slots
  private readonly journals: JournalReader[]
  /** The slots that are compared in every frame. */
  private readonly watched = new IdList()
  /** By slot: the Mesh's `addedAt`, the geometry and material that it had. */
  private addedAt = new Uint32Array(0)
  private readonly geometries: (Geometry | null | undefined)[] = []
  private readonly materials: (Material | null)[] = []
  /** By slot: the switches that its Mesh had, and whether it was mirrored; or `UNKNOWN`, which has it reviewed. */
  private seen = new Uint8Array(0)
  /** By slot: bit 0 if it must be rewritten in any case, and bit 1 if it is among the extras. */
  private forced = new Uint8Array(0)
  /** The slots to look at besides the watched ones, those that only moved, and those to rewrite, in this frame. */
  private extras = new Uint32Array(0)
  private extraCount = 0
  private movers = new Uint32Array(0)
  private stale = new Uint32Array(0)
  private staleCount = 0
  private readonly flags: FlagCounts
  /** Entities for which the device had no room. */
  private readonly waiting = new Set<number>()

  constructor(private readonly context: Context) {
    const { Mesh, Static, Skin, Morph } = context.tables
    this.slots = new Slots(context.frame.instances)
    this.flags = new FlagCounts(context.frame.instances)
    this.journals = [Mesh, Static, Skin, Morph].map((table) => new JournalReader(table.journal))
  }

  update(frame: Frame): void {
    const { instances, batches, changes, index, number } = frame
    changes.begin(number)
    batches.refresh()
    this.extraCount = this.staleCount = 0
    this.followJournals(frame)
    this.findForced(frame)
    for (let i = 0; i < this.extraCount; i++) this.review(frame, this.extras[i])
    this.compare(frame)
    this.flags.publish()
    writeInstances(frame, this.stale, this.staleCount)
    index.follow(changes, instances.changedAt, number)
    batches.tidy()
    instances.upload()
  }

  /** Frees the slots of meshes that are gone, and then gives slots to those that are new. */
  private followJournals(frame: Frame): void {
    const { Mesh } = this.context.tables
    const { instances } = frame
    instances.meshRevision = Mesh.revision
    for (let j = 0; j < this.journals.length; j++) {
      const count = this.journals[j].read()
      const { entities } = this.journals[j]
      for (let i = 0; i < count; i++) {
        const slot = instances.slotOf(entities[i])
        if (slot >= 0 && !(Mesh.has(entities[i]) && Mesh.addedAt[entities[i]] === this.addedAt[slot]))
          this.remove(frame, slot)
      }
      for (let i = 0; i < count; i++) if (Mesh.has(entities[i])) this.admit(frame, entities[i])
      if (count > 0 && this.waiting.size > 0) this.admitWaiting(frame)
    }
  }

  private admitWaiting(frame: Frame): void {
    for (const entity of [...this.waiting]) {
      this.waiting.delete(entity)
      if (this.context.tables.Mesh.has(entity)) this.admit(frame, entity)
    }
  }

  private admit({ instances }: Frame, entity: number): void {
    const { tables, problems } = this.context
    let slot = instances.slotOf(entity)
    if (slot < 0) {
      if ((slot = this.slots.take(entity)) < 0) {
        this.waiting.add(entity)
        return problems.error(`This device holds ${instances.capacity} meshes at most. The rest are not drawn.`)
      }
      if (slot >= this.forced.length) this.reserve(instances.entities.length)
      this.forced[slot] = 0
      this.addedAt[slot] = tables.Mesh.addedAt[entity]
      this.geometries[slot] = undefined
    }
    this.seen[slot] = UNKNOWN
    this.watched.toggle(slot, this.isPosable(entity) || !tables.Static.has(entity))
    if (!this.watched.has(slot)) this.addExtra(slot)
  }

  private remove({ instances, batches, changes, number }: Frame, slot: number): void {
    const batch = instances.batches[slot]
    if (batch) batches.leave(batch)
    if (instances.flags[slot] !== 0) changes.record(slot)
    this.flags.set(slot, 0)
    instances.changedAt[slot] = instances.lastChangedAt = number
    instances.substitutes[slot] = this.geometries[slot] = this.materials[slot] = null
    instances.revisited.toggle(slot, false)
    this.watched.toggle(slot, false)
    this.slots.moveTo(slot, null)
    this.slots.free(slot)
  }

  /** Finds the slots that changed in a way that their Mesh does not show. */
  private findForced({ instances, batches, transforms }: Frame): void {
    for (let i = 0; i < batches.reshapedCount; i++) {
      const { slots } = batches.reshaped[i] as Batch
      for (let j = 0; j < slots.length; j++) this.force(slots[j])
    }
    const { revisited } = instances
    while (revisited.count > 0) {
      const slot = revisited.ids[revisited.count - 1]
      revisited.toggle(slot, false)
      if (instances.entities[slot] !== 0) this.force(slot)
    }
    // A Static mesh is still moved by `set`, and by its ancestors.
    if (this.context.tables.Static.entities.length === 0) return
    for (let i = 0; i < transforms.movedCount; i++) {
      const slot = instances.slotOf(transforms.moved[i])
      if (slot >= 0 && !this.watched.has(slot)) this.addExtra(slot)
    }
  }

  private force(slot: number): void {
    if (!this.watched.has(slot)) this.addExtra(slot)
    this.forced[slot] |= 1
    this.seen[slot] = UNKNOWN
  }

  private addExtra(slot: number): void {
    if (!(this.forced[slot] & 2)) this.extras[this.extraCount++] = slot
    this.forced[slot] |= 2
  }

  private isPosable(entity: number): boolean {
    return this.context.tables.Skin.has(entity) || this.context.tables.Morph.has(entity)
  }

  /** Runs for every mesh that is not Static. Nearly all are as they were or have only moved, and take no call. */
  private compare(frame: Frame): void {
    const { instances, changes, number } = frame
    const { geometry, material, visible, castShadow, receiveShadow, layers } = this.context.tables.Mesh.store
    const { movedAt, valid, mirrored } = frame.transforms
    const { entities, flags, changedAt, layers: masks } = instances
    const { geometries, materials, seen, movers } = this
    const { ids, count } = this.watched
    let moved = 0
    for (let i = 0; i < count; i++) {
      const slot = ids[i]
      const e = entities[slot]
      const switches = (visible[e] ? 1 : 0) | (castShadow[e] ? 2 : 0) | (receiveShadow[e] ? 4 : 0)
      if (geometry[e] === geometries[slot] && material[e] === materials[slot] && (layers[e] | 0) === masks[slot]) {
        if (movedAt[e] !== number) {
          if ((seen[slot] & ~MIRRORED) === switches) continue
        } else if (seen[slot] === switches + MIRRORED * mirrored[e] && valid[e] === 1 && flags[slot] !== 0) {
          changedAt[slot] = number
          movers[moved++] = slot
          continue
        }
      }
      const steady = this.review(frame, slot)
      seen[slot] = steady ? switches + MIRRORED * mirrored[e] : UNKNOWN
    }
    if (moved === 0) return
    instances.lastChangedAt = number
    changes.recordAll(movers, moved)
    writeInstances(frame, movers, moved)
  }

  /** Works out a slot's batch and flags afresh. Returns false if its pose may change them with no sign in its Mesh. */
  private review(frame: Frame, slot: number): boolean {
    const { instances, transforms, poses, tints, changes, number } = frame
    const { geometry, material, visible, castShadow, receiveShadow, layers } = this.context.tables.Mesh.store
    const e = instances.entities[slot]
    const posed = poses !== null && e < poses.offsets.length && poses.offsets[e] >= 0
    const mirrored = transforms.mirrored[e] === 1
    let batch = instances.batches[slot]
    let changed = (this.forced[slot] & 1) === 1 || transforms.movedAt[e] === number
    changed ||= posed && poses.changedAt[e] === number
    this.forced[slot] = 0
    const swapped = geometry[e] !== this.geometries[slot] || material[e] !== this.materials[slot]
    const outdated =
      batch !== null &&
      (batch.deformed !== posed ||
        batch.mirrored !== mirrored ||
        batch.geometry.geometry !== (instances.substitutes[slot] ?? geometry[e]))
    if (swapped || outdated) {
      batch = this.rebatch(frame, slot, mirrored, posed)
      changed = true
    }

    let now = 0
    if (batch !== null && visible[e] && transforms.valid[e] === 1) {
      now = batch.allowedFlags
      if (tints && e < tints.opacities.length && tints.opacities[e] < 1)
        now = faded(now, tints.opacities[e] > 0, tints.values[12 * e + 7] > 0)
      now &= ~(castShadow[e] ? 0 : CASTS | DIMS) & ~(receiveShadow[e] ? 0 : RECEIVES)
    }
    const mask = layers[e] | 0
    if (now !== instances.flags[slot] || mask !== instances.layers[slot] || (changed && now !== 0)) {
      changes.record(slot)
      this.flags.set(slot, now)
      instances.layers[slot] = mask
      instances.changedAt[slot] = instances.lastChangedAt = number
      if (now !== 0) this.stale[this.staleCount++] = slot
    }
    return !posed && !this.isPosable(e)
  }

  private rebatch({ instances, batches }: Frame, slot: number, mirrored: boolean, deformed: boolean): Batch | null {
    const { tables, problems } = this.context
    const e = instances.entities[slot]
    const geometry = tables.Mesh.store.geometry[e]
    const material = (this.materials[slot] = tables.Mesh.store.material[e])
    if (geometry !== this.geometries[slot]) instances.substitutes[slot] = null
    this.geometries[slot] = geometry
    const old = instances.batches[slot]
    if (old) batches.leave(old)
    const sound =
      geometry?.kind === 'geometry' &&
      (material === null || material?.kind === 'standard' || material?.kind === 'radiance')
    if (!sound && geometry !== null) problems.error(`${tables.Mesh.fault(e)} The mesh is skipped.`)
    const drawn = sound && geometry.positions.length > 0
    const batch = drawn ? batches.join(instances.substitutes[slot] ?? geometry, material, mirrored, deformed) : null
    this.slots.moveTo(slot, batch)
    return batch
  }

  private reserve(slots: number): void {
    this.addedAt = grown(this.addedAt, slots)
    this.forced = grown(this.forced, slots)
    this.seen = grown(this.seen, this.forced.length)
    this.extras = grown(this.extras, this.forced.length)
    this.movers = grown(this.movers, this.forced.length)
    this.stale = grown(this.stale, this.forced.length)
    while (this.geometries.length < this.forced.length) this.geometries.push(null)
    while (this.materials.length < this.forced.length) this.materials.push(null)
  }
}
