import { grown } from '../base/grow.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'

export const INSTANCES_PER_ROW = 512

/** A few texels of floats for every instance slot, in a texture. Only the part of each row that was written is uploaded. */
export class InstanceColumn {
  data = new Float32Array(0)
  texture: GpuTexture | null = null

  /** Per row, the first slot that was written and the one after the last; both 0 if none was. */
  private spans = new Uint32Array(0)
  private dirty = false

  constructor(
    private readonly device: Device,
    readonly texels: number,
  ) {}

  reserve(slots: number): void {
    const rows = Math.ceil(slots / INSTANCES_PER_ROW)
    this.data = grown(this.data, rows * INSTANCES_PER_ROW * 4 * this.texels)
    this.spans = grown(this.spans, 2 * rows)
  }

  /** Notes that a slot's `data` was written, for the next `upload`. */
  touch(slot: number): void {
    const { spans } = this
    const at = 2 * Math.floor(slot / INSTANCES_PER_ROW)
    if (spans[at + 1] === 0 || slot < spans[at]) spans[at] = slot
    if (slot >= spans[at + 1]) spans[at + 1] = slot + 1
    this.dirty = true
  }

  touchAll(slots: Uint32Array, count: number): void {
    // Within a row, a run of rising slots is noted by its two ends.
    for (let i = 0; i < count; i++) {
      const end = slots[i] - (slots[i] % INSTANCES_PER_ROW) + INSTANCES_PER_ROW
      this.touch(slots[i])
      while (i + 1 < count && slots[i + 1] > slots[i] && slots[i + 1] < end) i++
      this.touch(slots[i])
    }
  }

  /** `count` is one more than the highest slot in use. */
  upload(count: number): void {
    const { spans, texels, data } = this
    const rows = Math.ceil(count / INSTANCES_PER_ROW)
    const height = this.texture?.height ?? 0
    if (rows > height || rows < height / 4) this.allocate(count)
    if (!this.dirty || !this.texture) return
    const width = texels * INSTANCES_PER_ROW
    for (let row = 0; row < rows; row++) {
      const first = spans[2 * row]
      const length = spans[2 * row + 1] - first
      if (length === 0) continue
      // Rows that are mostly written go up together, in one call.
      let run = 0
      while (row + run < rows && 2 * (spans[2 * (row + run) + 1] - spans[2 * (row + run)]) > INSTANCES_PER_ROW) run++
      if (run > 1) this.texture.writeRect(data, 0, row, width, run, 4 * width * row)
      else
        this.texture.writeRect(data, texels * (first % INSTANCES_PER_ROW), row, texels * length, 1, 4 * texels * first)
      row += Math.max(run - 1, 0)
    }
    spans.fill(0)
    this.dirty = false
  }

  dispose(): void {
    this.texture?.dispose()
    this.texture = null
  }

  private allocate(count: number): void {
    const rows = Math.ceil(count / INSTANCES_PER_ROW)
    this.dispose()
    if (rows === 0) return
    const height = Math.min(rows + (rows >> 1), this.device.capabilities.maxSize)
    const width = this.texels * INSTANCES_PER_ROW
    this.texture = this.device.texture({ memory: 'instances', format: 'rgba32f', width, height })
    for (let first = 0; first < count; first += INSTANCES_PER_ROW) {
      this.touch(first)
      this.touch(Math.min(first + INSTANCES_PER_ROW, count) - 1)
    }
  }
}
