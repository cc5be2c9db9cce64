import type { Texture } from '../../src/assets/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { createCommands } from './commands.ts'
import type { Swatch, SwatchUse } from './messages.ts'
import { Readback } from './readback.ts'

const SIZE = 64
/** How many are copied at a time. */
const BATCH = 16
/** A texture that keeps changing, as a video or flowing water does, is looked at again only after this many seconds. */
const REFRESH_SECONDS = 5

interface Entry {
  use: SwatchUse
  revision: number
  takenAt: number
}

/** Makes small copies of textures for the solver. They are read from the GPU, which has decoded every kind of source. */
export class Swatches {
  /** For the next request. */
  outbox = new Map<number, Swatch | null>()
  /** Whether `useOf` has given an answer that is out of date, since this was last reset. */
  deferred = false

  private readonly entries = new Map<Texture, Entry>()
  private readonly queue: [id: number, texture: Texture][] = []
  private reading: number[] = []
  private readback: Readback | undefined
  private ids = 0

  constructor(private readonly context: Context) {}

  get pending(): boolean {
    return this.queue.length + this.reading.length > 0
  }

  useOf(texture: Texture | null, clock: number): SwatchUse | null {
    if (!texture) return null
    const { offset, scale, rotation, uvSet, wrapU, wrapV, revision } = texture
    const [cos, sin] = [Math.cos(rotation), Math.sin(rotation)]
    const transform = [cos * scale[0], sin * scale[1], offset[0], -sin * scale[0], cos * scale[1], offset[1]]
    const old = this.entries.get(texture)
    const redrawn = old?.revision !== revision
    if (old && !redrawn && transform.every((x, i) => x === old.use.transform[i])) return old.use
    if (old && clock - old.takenAt < REFRESH_SECONDS && !this.context.frame.blocking) {
      this.deferred = true
      return old.use
    }
    const swatch = old && !redrawn ? old.use.swatch : ++this.ids
    if (redrawn) this.queue.push([swatch, texture])
    if (redrawn && old) this.outbox.set(old.use.swatch, null)
    const use: SwatchUse = { swatch, uvSet, transform, wrap: [wrapU, wrapV] }
    this.entries.set(texture, { use, revision, takenAt: clock })
    return use
  }

  keepOnly(used: ReadonlySet<Texture | null>): void {
    for (const [texture, { use }] of this.entries) {
      if (used.has(texture)) continue
      this.entries.delete(texture)
      this.outbox.set(use.swatch, null)
    }
  }

  update(): void {
    if (!this.pending) return
    const readback = (this.readback ??= new Readback(this.context, SIZE, SIZE * BATCH))
    do {
      if (!readback.pending) this.copy(readback)
      if (!readback.poll()) return
      this.reading.forEach((id, i) => {
        this.outbox.set(id, {
          size: SIZE,
          texels: readback.bytes.slice(i * SIZE * SIZE * 4, (i + 1) * SIZE * SIZE * 4),
        })
      })
      this.reading = []
    } while (this.pending)
  }

  dispose(): void {
    this.readback?.dispose()
  }

  private copy(readback: Readback): void {
    const { device, frame, shared } = this.context
    this.reading = this.queue.splice(0, BATCH).map(([id, texture], i) => {
      const source = frame.textures.get(texture, true)
      device.setTarget(readback.target, { x: 0, y: i * SIZE, width: SIZE, height: SIZE })
      shared(createCommands).swatch({ source })
      return id
    })
    readback.begin()
  }
}
