import { grown } from '../../src/base/grow.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { MemoryKind } from '../../src/gpu/resource.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'

/** The widest texture that WebGL2 guarantees. */
export const POSE_TEXELS_PER_ROW = 2048

/** An instance stores its pose's index in a float, beside one flag. */
const MAX_TEXELS = 2 ** 23

/** A list of `vec4`s for a vertex shader to index. Only what was touched is uploaded. */
export class TexelTable {
  data = new Float32Array(0)
  /** Null while the list is empty. */
  texture: GpuTexture | null = null
  /** The most texels that this device can hold. */
  readonly capacity: number

  private firstTouched = MAX_TEXELS
  private endTouched = 0

  constructor(
    private readonly device: Device,
    private readonly memory: MemoryKind,
  ) {
    this.capacity = Math.min(device.capabilities.maxSize * POSE_TEXELS_PER_ROW, MAX_TEXELS)
  }

  reserve(texels: number): void {
    this.data = grown(this.data, 4 * POSE_TEXELS_PER_ROW * Math.ceil(texels / POSE_TEXELS_PER_ROW))
  }

  touch(first: number, count: number): void {
    this.firstTouched = Math.min(this.firstTouched, first)
    this.endTouched = Math.max(this.endTouched, first + count)
  }

  /** Makes the texture hold the first `texels`, and frees it if that is none. */
  upload(texels: number): void {
    const width = POSE_TEXELS_PER_ROW
    const rows = Math.ceil(texels / width)
    const held = this.texture?.height ?? 0
    if (rows > held || rows < held / 4) {
      const height = Math.min(rows + (rows >> 1), this.capacity / width)
      this.texture?.dispose()
      this.texture = rows > 0 ? this.device.texture({ memory: this.memory, format: 'rgba32f', width, height }) : null
      this.touch(0, texels)
      if (rows === 0) this.data = new Float32Array(0)
    }
    const first = this.firstTouched
    const end = Math.min(this.endTouched, texels)
    this.firstTouched = MAX_TEXELS
    this.endTouched = 0
    if (first >= end) return
    const row = Math.floor(first / width)
    const touchedRows = Math.ceil(end / width) - row
    if (touchedRows > 1) this.texture?.writeRect(this.data, 0, row, width, touchedRows, 4 * width * row)
    else this.texture?.writeRect(this.data, first % width, row, end - first, 1, 4 * first)
  }
}
