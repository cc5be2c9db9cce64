import type { Geometry } from '../../src/assets/geometry.ts'
import type { Material } from '../../src/assets/material.ts'
import { grown } from '../../src/base/grow.ts'
import type { MeshFields } from '../../src/components/mesh.ts'
import type { Table } from '../../src/components/store.ts'
import type { Batch } from '../../src/scene/batches.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { Problems } from '../../src/runtime/problems.ts'
import { writeInstances } from './write-instances.ts'

const NO_POSES = new Int32Array(0)

/** Gives each mesh entity a slot and a batch, and rewrites the slots of those that changed. */
export class Batcher {
  /** By slot: the Mesh's `addedAt`, and the geometry and material that it had. */
  private addedAt = new Uint32Array(0)
  private readonly geometries: (Geometry | null | undefined)[] = []
  private readonly materials: (Material | null)[] = []
  /** By entity: 1 if it has a slot. */
  private hasSlot = new Uint8Array(0)
  /** The slots to rewrite in this frame. */
  private stale = new Uint32Array(0)

  constructor(
    private readonly meshes: Table<MeshFields>,
    private readonly problems: Problems,
  ) {}

  update(frame: Frame): void {
    const { instances, batches, poses, changes, index, number } = frame
    changes.begin(number)
    batches.refresh()
    if (instances.meshRevision !== this.meshes.revision) this.allocateSlots(frame)

    const { geometry, material, visible, castShadow, receiveShadow, layers } = this.meshes.store
    const { movedAt, valid, mirrored } = frame.transforms
    const { count, entities, flags, changedAt, layers: masks, batches: batchOf } = instances
    const { geometries, materials, stale } = this
    const offsets = poses ? poses.offsets : NO_POSES
    let shown = 0
    let kinds = 0
    let staleCount = 0
    for (let slot = 0; slot < count; slot++) {
      const e = entities[slot]
      if (e === 0) continue
      const posed = e < offsets.length && offsets[e] >= 0
      const swapped = geometry[e] !== geometries[slot] || material[e] !== materials[slot]
      let batch = batchOf[slot]
      let changed = swapped || movedAt[e] === number || (posed && poses?.changedAt[e] === number)
      if (
        swapped ||
        (batch !== null && (batch.deformed !== posed || (changed && batch.mirrored !== (mirrored[e] === 1))))
      ) {
        batch = this.rebatch(frame, slot, mirrored[e] === 1, posed)
        changed = true
      }

      let now = 0
      if (batch !== null && visible[e] && valid[e] === 1) {
        now = batch.allowedFlags & ~(castShadow[e] ? 0 : INSTANCE.CASTS) & ~(receiveShadow[e] ? 0 : INSTANCE.RECEIVES)
        changed ||= batch.reshaped
      }
      if (now !== 0) shown++
      kinds |= now
      const mask = layers[e] | 0
      if (now === flags[slot] && mask === masks[slot] && !(changed && now !== 0)) continue
      changes.record(slot)
      flags[slot] = now
      masks[slot] = mask
      changedAt[slot] = instances.lastChangedAt = number
      if (now !== 0) stale[staleCount++] = slot
    }
    instances.shown = shown
    instances.kinds = kinds
    writeInstances(frame, stale, staleCount)
    index.follow(changes, changedAt, number)
    batches.tidy()
    instances.upload()
  }

  private rebatch({ instances, batches }: Frame, slot: number, mirrored: boolean, deformed: boolean): Batch | null {
    const e = instances.entities[slot]
    const geometry = (this.geometries[slot] = this.meshes.store.geometry[e])
    const material = (this.materials[slot] = this.meshes.store.material[e])
    const old = instances.batches[slot]
    if (old) batches.leave(old)
    const sound =
      geometry?.kind === 'geometry' &&
      (material === null || material?.kind === 'standard' || material?.kind === 'radiance')
    if (!sound && geometry !== null) this.problems.error(`${this.meshes.fault(e)} The mesh is skipped.`)
    return (instances.batches[slot] =
      sound && geometry.positions.length > 0 ? batches.join(geometry, material, mirrored, deformed) : null)
  }

  /** Frees the slots of meshes that are gone, and gives the lowest free ones to those that are new. */
  private allocateSlots({ instances, batches, changes, number }: Frame): void {
    const { entities, addedAt } = this.meshes
    instances.meshRevision = this.meshes.revision
    this.hasSlot = grown(this.hasSlot, addedAt.length)
    for (let slot = 0; slot < instances.count; slot++) {
      const e = instances.entities[slot]
      if (e === 0 || addedAt[e] === this.addedAt[slot]) continue
      const batch = instances.batches[slot]
      if (batch) batches.leave(batch)
      if (instances.flags[slot] !== 0) changes.record(slot)
      instances.entities[slot] = instances.flags[slot] = this.hasSlot[e] = 0
      instances.batches[slot] = this.geometries[slot] = this.materials[slot] = null
      instances.changedAt[slot] = instances.lastChangedAt = number
    }

    const room = Math.min(entities.length, instances.capacity)
    if (room < entities.length) this.problems.error(`This device holds ${room} meshes at most. The rest are not drawn.`)
    instances.reserve(room)
    this.addedAt = grown(this.addedAt, room)
    this.stale = grown(this.stale, room)
    for (let i = 0, slot = 0; i < entities.length; i++) {
      const e = entities[i]
      if (this.hasSlot[e]) continue
      while (slot < instances.count && instances.entities[slot] !== 0) slot++
      if (slot >= room) break
      instances.entities[slot] = e
      instances.count = Math.max(instances.count, slot + 1)
      this.hasSlot[e] = 1
      this.addedAt[slot] = addedAt[e]
      this.geometries[slot] = undefined
      this.materials[slot] = null
    }
    while (instances.count > 0 && instances.entities[instances.count - 1] === 0) instances.count--
  }
}
