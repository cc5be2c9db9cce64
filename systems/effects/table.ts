import { grown } from '../../src/base/grow.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'

export const TABLE_WIDTH = 2048
/** Changes that are no more than this many texels apart go in one upload. */
const LONGEST_GAP = 512

/** A texture that holds a list of `vec4`s, which a vertex shader reads with `texelOf`. */
export class TableTexture {
  texture: GpuTexture | null = null

  constructor(private readonly device: Device) {}

  /** Makes room for `texels`. True if that took a new texture, which is empty. */
  fit(texels: number): boolean {
    const rows = Math.ceil(texels / TABLE_WIDTH) || 1
    const height = this.texture?.height ?? 0
    if (rows <= height && rows + 8 > height / 4) return false
    const { maxSize } = this.device.capabilities
    if (rows > maxSize) throw new Error(`${texels} records are more than this device's largest texture holds.`)
    this.texture?.dispose()
    const size = { width: TABLE_WIDTH, height: Math.min(rows + (rows >> 1), maxSize) }
    this.texture = this.device.texture({ memory: 'instances', format: 'rgba32f', ...size })
    return true
  }

  /** Uploads the texels of `data` from `first` up to `end`. */
  write(data: Float32Array, first: number, end: number): void {
    while (first < end) {
      const x = first % TABLE_WIDTH
      const width = Math.min(TABLE_WIDTH - x, end - first)
      const rows = width === TABLE_WIDTH ? Math.floor((end - first) / TABLE_WIDTH) : 1
      this.texture?.writeRect(data, x, Math.floor(first / TABLE_WIDTH), width, rows, 4 * first)
      first += width * rows
    }
  }

  dispose(): void {
    this.texture?.dispose()
    this.texture = null
  }
}

/** A table that is written afresh in every frame. It finds by comparing what differs, and uploads only that. */
export class Table extends TableTexture {
  data = new Float32Array(0)

  private texels = 0
  private bits = new Int32Array(0)
  private uploaded = new Int32Array(0)

  /** `data`, with room for `texels`. */
  reserve(texels: number): Float32Array {
    if (this.data.length >= 4 * texels) return this.data
    this.data = grown(this.data, 4 * texels)
    this.bits = new Int32Array(this.data.buffer)
    this.uploaded = grown(this.uploaded, this.data.length)
    return this.data
  }

  /** Makes the GPU's first `texels` the same as those of `data`, and says whether any was not, or the number has changed. */
  commit(texels: number): boolean {
    const { bits, uploaded } = this
    if (this.fit(texels)) uploaded.fill(0)
    let first = -1
    let end = 0
    for (let i = 0; i < 4 * texels; i++) {
      if (bits[i] === uploaded[i]) continue
      uploaded[i] = bits[i]
      const texel = i >> 2
      if (first >= 0 && texel > end + LONGEST_GAP) this.write(this.data, first, end)
      if (first < 0 || texel > end + LONGEST_GAP) first = texel
      end = texel + 1
    }
    if (first >= 0) this.write(this.data, first, end)
    const resized = texels !== this.texels
    this.texels = texels
    return first >= 0 || resized
  }
}
