import type { Geometry } from '../assets/geometry.ts'
import { grown } from '../base/grow.ts'
import { IdList } from '../base/id-list.ts'
import type { Device } from '../gpu/device.ts'
import type { Batch } from './batches.ts'
import { InstanceColumn, INSTANCES_PER_ROW } from './instance-column.ts'

export { INSTANCE } from './instance-flags.ts'
export { INSTANCES_PER_ROW }

/**
 * Every mesh entity, by a slot that it keeps for as long as it has its `Mesh`.
 * The GPU has one copy for all passes and views, and only what changes is uploaded.
 */
export class Instances {
  /** One more than the highest slot in use. */
  count = 0
  /** How many are shown. */
  shown = 0
  /** Every bit that any slot has in `flags`. */
  kinds = 0
  /** The revision of the Mesh table that the slots follow. */
  meshRevision = -1
  /** 0 in a free slot. */
  entities = new Uint32Array(0)
  /** By entity, its slot plus one; 0 for none. */
  slotsPlusOne = new Uint32Array(0)
  /** What a slot is drawn with in place of its Mesh's geometry. It is dropped when that changes. */
  readonly substitutes: (Geometry | null)[] = []
  /** Slots that batching must look at in its next run, as something of them other than their Mesh has changed. */
  readonly revisited = new IdList()
  readonly batches: (Batch | null)[] = []
  flags = new Uint8Array(0)
  layers = new Int32Array(0)
  /** World boxes, 6 doubles each: the centre, then the half sizes. */
  boxes = new Float64Array(0)
  /** The number of the frame in which its place, shape, flags or layers last changed. */
  changedAt = new Uint32Array(0)
  /** The newest of those, or of the frames in which one was removed. */
  lastChangedAt = 0
  /**
   * 16 floats each: the matrix's three rows, which end in the position rounded to a float; then what the rounding
   * lost; then twice the pose's offset, plus 1 if the mesh receives shadows. Shaders read it with mesh/instance.glsl.
   */
  readonly placements: InstanceColumn

  private readonly columns: InstanceColumn[] = []

  constructor(private readonly device: Device) {
    this.placements = this.addColumn(4)
  }

  /** The most that the device's largest texture holds. */
  get capacity(): number {
    return this.device.capabilities.maxSize * INSTANCES_PER_ROW
  }

  reserve(count: number): void {
    this.entities = grown(this.entities, count)
    this.flags = grown(this.flags, count)
    this.layers = grown(this.layers, count)
    this.boxes = grown(this.boxes, 6 * count)
    this.changedAt = grown(this.changedAt, count)
    for (let i = 0; i < this.columns.length; i++) this.columns[i].reserve(count)
    while (this.batches.length < count) this.batches.push(null)
    while (this.substitutes.length < count) this.substitutes.push(null)
  }

  /** −1 for an entity that has none. */
  slotOf(entity: number): number {
    return entity < this.slotsPlusOne.length ? this.slotsPlusOne[entity] - 1 : -1
  }

  /** From the next batching on, draws the slot with another geometry, such as a coarser one; or with null its own. */
  substitute(slot: number, geometry: Geometry | null): void {
    if (this.substitutes[slot] === geometry) return
    this.substitutes[slot] = geometry
    this.revisited.toggle(slot, true)
  }

  /** More values for every slot, four to a texel. A feature adds one when a scene first uses it. */
  addColumn(texels: number): InstanceColumn {
    const column = new InstanceColumn(this.device, texels)
    column.reserve(this.entities.length)
    this.columns.push(column)
    return column
  }

  removeColumn(column: InstanceColumn): void {
    column.dispose()
    this.columns.splice(this.columns.indexOf(column), 1)
  }

  upload(): void {
    for (let i = 0; i < this.columns.length; i++) this.columns[i].upload(this.count)
  }
}
