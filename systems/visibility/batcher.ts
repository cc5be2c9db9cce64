import type { Geometry } from '../../src/assets/geometry.ts'
import type { Material } from '../../src/assets/material.ts'
import { grown } from '../../src/base/grow.ts'
import type { MeshFields } from '../../src/components/mesh.ts'
import type { Table } from '../../src/components/store.ts'
import type { Batch } from '../../src/frame/batches.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { INSTANCE, type Instances } from '../../src/frame/instances.ts'
import type { Problems } from '../../src/frame/problems.ts'

const NO_POSES = new Int32Array(0)

/** Gives each mesh entity a slot and a batch, and rewrites the slots of those that changed. */
export class Batcher {
  /** By slot: the Mesh's `addedAt`, and the geometry and material that it had. */
  private addedAt = new Uint32Array(0)
  private readonly geometries: (Geometry | null | undefined)[] = []
  private readonly materials: (Material | null)[] = []
  /** By entity: 1 if it has a slot. */
  private seated = new Uint8Array(0)

  constructor(
    private readonly meshes: Table<MeshFields>,
    private readonly problems: Problems,
  ) {}

  update(frame: Frame): void {
    const { instances, batches, poses, number } = frame
    batches.refresh()
    if (instances.meshRevision !== this.meshes.revision) this.reseat(frame)

    const { geometry, material, visible, castShadow, receiveShadow, layers } = this.meshes.store
    const { matrices, movedAt, valid } = frame.transforms
    const { entities, flags, changedAt } = instances
    const offsets = poses ? poses.offsets : NO_POSES
    let shown = 0
    for (let slot = 0; slot < instances.count; slot++) {
      const e = entities[slot]
      if (e === 0) continue
      const pose = e < offsets.length ? offsets[e] : -1
      const swapped = geometry[e] !== this.geometries[slot] || material[e] !== this.materials[slot]
      let batch = instances.batches[slot]
      let changed = swapped || movedAt[e] === number || (batch !== null && batch.reshaped)
      if (pose >= 0) changed ||= poses?.changedAt[e] === number
      if (batch !== null && batch.deformed !== pose >= 0) changed = true

      if (changed) {
        const mirrored = determinant(matrices, 12 * e) < 0
        if (swapped || (batch !== null && (batch.mirrored !== mirrored || batch.deformed !== pose >= 0))) {
          batch = this.rebatch(frame, slot, mirrored, pose >= 0)
        }
      }

      let now = 0
      if (batch !== null && visible[e] && valid[e] === 1 && batch.material.valid) {
        now = batch.material.blended ? INSTANCE.BLENDED : INSTANCE.OPAQUE
        if (castShadow[e] && now === INSTANCE.OPAQUE && batch.geometry.triangles > 0) now |= INSTANCE.CASTS
        if (receiveShadow[e]) now |= INSTANCE.RECEIVES
        shown++
      }
      const mask = layers[e] | 0
      if (now === flags[slot] && mask === instances.layers[slot] && !(changed && now !== 0)) continue
      flags[slot] = now
      instances.layers[slot] = mask
      changedAt[slot] = instances.lastChangedAt = number
      if (now === 0 || batch === null) continue
      writeMatrix(instances, slot, matrices, 12 * e, 2 * Math.max(pose, 0) + (now & INSTANCE.RECEIVES ? 1 : 0))
      if (poses && pose >= 0) writeBox(instances, slot, matrices, 12 * e, batch, poses.boxes, 6 * e)
      else writeBox(instances, slot, matrices, 12 * e, batch, batch.geometry.box, 0)
    }
    instances.shown = shown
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
  private reseat({ instances, batches, number }: Frame): void {
    const { entities, addedAt } = this.meshes
    instances.meshRevision = this.meshes.revision
    this.seated = grown(this.seated, addedAt.length)
    for (let slot = 0; slot < instances.count; slot++) {
      const e = instances.entities[slot]
      if (e === 0 || addedAt[e] === this.addedAt[slot]) continue
      const batch = instances.batches[slot]
      if (batch) batches.leave(batch)
      instances.entities[slot] = instances.flags[slot] = this.seated[e] = 0
      instances.batches[slot] = this.geometries[slot] = this.materials[slot] = null
      instances.changedAt[slot] = instances.lastChangedAt = number
    }

    const room = Math.min(entities.length, instances.capacity)
    if (room < entities.length) this.problems.error(`This device holds ${room} meshes at most. The rest are not drawn.`)
    instances.reserve(room)
    this.addedAt = grown(this.addedAt, room)
    for (let i = 0, slot = 0; i < entities.length; i++) {
      const e = entities[i]
      if (this.seated[e]) continue
      while (slot < instances.count && instances.entities[slot] !== 0) slot++
      if (slot >= room) break
      instances.entities[slot] = e
      instances.count = Math.max(instances.count, slot + 1)
      this.seated[e] = 1
      this.addedAt[slot] = addedAt[e]
      this.geometries[slot] = undefined
      this.materials[slot] = null
    }
    while (instances.count > 0 && instances.entities[instances.count - 1] === 0) instances.count--
  }
}

function determinant(m: Float64Array, at: number): number {
  return (
    m[at] * (m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9]) -
    m[at + 1] * (m[at + 4] * m[at + 10] - m[at + 6] * m[at + 8]) +
    m[at + 2] * (m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8])
  )
}

function writeMatrix(instances: Instances, slot: number, m: Float64Array, at: number, flags: number): void {
  const { data } = instances
  const to = 16 * slot
  for (let i = 0; i < 12; i++) data[to + i] = m[at + i]
  data[to + 12] = m[at + 3] - data[to + 3]
  data[to + 13] = m[at + 7] - data[to + 7]
  data[to + 14] = m[at + 11] - data[to + 11]
  data[to + 15] = flags
  instances.touch(slot)
}

function writeBox(
  { boxes }: Instances,
  slot: number,
  m: Float64Array,
  at: number,
  batch: Batch,
  local: Float32Array | Float64Array,
  from: number,
): void {
  const shader = batch.material.custom?.shader
  const padding = shader?.vertex ? shader.maxDisplacement : 0
  const halfX = local[from + 3] + padding
  const halfY = local[from + 4] + padding
  const halfZ = local[from + 5] + padding
  for (let axis = 0; axis < 3; axis++) {
    const row = at + 4 * axis
    boxes[6 * slot + axis] =
      m[row] * local[from] + m[row + 1] * local[from + 1] + m[row + 2] * local[from + 2] + m[row + 3]
    boxes[6 * slot + 3 + axis] = Math.abs(m[row]) * halfX + Math.abs(m[row + 1]) * halfY + Math.abs(m[row + 2]) * halfZ
  }
}
