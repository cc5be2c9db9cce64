import { grown } from '../base/grow.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import type { Batch } from './batches.ts'

export const INSTANCES_PER_ROW = 512
const FLOATS_PER_ROW = INSTANCES_PER_ROW * 16

/** Bits of `Instances.flags`. An instance that is hidden or invalid has none. */
export const INSTANCE = { OPAQUE: 1, BLENDED: 2, CASTS: 4, RECEIVES: 8 } as const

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
  data = new Float32Array(0)
  table: GpuTexture | null = null

  private firstDirty = 0
  private lastDirty = -1

  constructor(private readonly device: Device) {}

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
    this.data = grown(this.data, Math.ceil(count / INSTANCES_PER_ROW) * FLOATS_PER_ROW)
    while (this.batches.length < count) this.batches.push(null)
  }

  /** Notes the span of slots whose `data` was written, for the next `upload`. */
  touch(first: number, last: number): void {
    this.firstDirty = first
    this.lastDirty = last
  }

  upload(): void {
    const rows = Math.ceil(this.count / INSTANCES_PER_ROW)
    const height = this.table?.height ?? 0
    if (rows > height || rows < height / 4) {
      this.table?.dispose()
      const spare = Math.min(rows + (rows >> 1), this.device.capabilities.maxSize)
      this.table =
        rows > 0
          ? this.device.texture({ memory: 'instances', format: 'rgba32f', width: 4 * INSTANCES_PER_ROW, height: spare })
          : null
      this.firstDirty = 0
      this.lastDirty = this.count - 1
    }
    if (this.lastDirty < 0 || !this.table) return
    const { firstDirty: first, lastDirty: last } = this
    const row = Math.floor(first / INSTANCES_PER_ROW)
    const dirtyRows = Math.floor(last / INSTANCES_PER_ROW) - row + 1
    if (dirtyRows > 1) this.table.writeRect(this.data, 0, row, 4 * INSTANCES_PER_ROW, dirtyRows, row * FLOATS_PER_ROW)
    else this.table.writeRect(this.data, 4 * (first % INSTANCES_PER_ROW), row, 4 * (last - first + 1), 1, 16 * first)
    this.lastDirty = -1
  }
}
