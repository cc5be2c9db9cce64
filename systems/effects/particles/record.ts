import type { Context } from '../../../src/runtime/system.ts'
import { colorAt, colorCount, writeColor } from '../records.ts'
import { writeRegion, type Image } from '../sheets.ts'
import { imageStyle, LOOK, topLevel } from '../style.ts'
import { Flight } from './bounds.ts'
import type { Emitter } from './emitter.ts'

/** The floats of an emitter's record, which starts with the three rows of its matrix. Its colours and then its sizes follow. */
const RECORD = {
  DRAG: 3,
  STRETCH: 7,
  TURBULENCE: 11,
  GRAVITY: 12,
  VARIATION: 15,
  FRAMES: 16,
  SPIN: 18,
  COLOR_COUNT: 19,
  STYLE: 20,
  SOFTNESS: 21,
  SHEET: 22,
  TOP_LEVEL: 23,
  REGION: 24,
  SIZE_COUNT: 28,
  FLOATS: 32,
} as const

export const EMITTER_TEXELS = RECORD.FLOATS / 4

const LOOKS = { dot: LOOK.DOT, puff: LOOK.PUFF, flame: LOOK.FLAME }

/** Writes what all of an emitter's particles have in common, for the vertex shader. */
export class EmitterWriter {
  /** That of the emitter that was written last. */
  readonly flight = new Flight()

  private scale = 1

  constructor(private readonly context: Context) {}

  texelsOf(e: number): number {
    const { size, color } = this.context.tables.Particles.store
    const sizes = size[e]
    return EMITTER_TEXELS + colorCount(color[e]) + (typeof sizes === 'number' ? 1 : sizes.length)
  }

  write(emitter: Emitter, image: Image | null, data: Float32Array, at: number): void {
    this.writeMotion(emitter, data, at)
    this.writeCurves(emitter.entity, data, at)
    this.writeLook(emitter.entity, image, data, at)
  }

  private writeMotion({ entity: e, local }: Emitter, data: Float32Array, at: number): void {
    const { flight } = this
    const { store } = this.context.tables.Particles
    const { matrices } = this.context.frame.transforms
    let squares = 0
    for (let i = 0; i < 12; i++) {
      data[at + i] = flight.worldFromBirth[i] = local ? matrices[12 * e + i] : i % 5 === 0 ? 1 : 0
      if (i % 4 < 3) squares += matrices[12 * e + i] * matrices[12 * e + i]
    }
    this.scale = Math.sqrt(squares / 3)
    for (let i = 0; i < 3; i++) data[at + RECORD.GRAVITY + i] = flight.gravity[i] = store.gravity[e][i] * this.scale
    data[at + RECORD.DRAG] = flight.drag = store.drag[e]
    data[at + RECORD.STRETCH] = flight.stretch = store.stretch[e]
    data[at + RECORD.TURBULENCE] = flight.margin = store.turbulence[e] * this.scale
    data[at + RECORD.SPIN] = store.spin[e]
  }

  private writeCurves(e: number, data: Float32Array, at: number): void {
    const { store } = this.context.tables.Particles
    const colors = colorCount(store.color[e])
    const sizes = store.size[e]
    const sizeCount = typeof sizes === 'number' ? 1 : sizes.length
    data[at + RECORD.COLOR_COUNT] = colors
    data[at + RECORD.SIZE_COUNT] = sizeCount
    data[at + RECORD.VARIATION] = store.sizeVariation[e]
    for (let key = 0; key < colors; key++) writeColor(colorAt(store.color[e], key), data, at + RECORD.FLOATS + 4 * key)
    let largest = 0
    for (let key = 0; key < sizeCount; key++) {
      const size = (typeof sizes === 'number' ? sizes : sizes[key]) * this.scale
      data[at + RECORD.FLOATS + 4 * (colors + key)] = size
      largest = Math.max(largest, size)
    }
    this.flight.margin += largest * Math.SQRT1_2
  }

  private writeLook(e: number, image: Image | null, data: Float32Array, at: number): void {
    const { store } = this.context.tables.Particles
    const texture = store.texture[e]
    data[at + RECORD.STYLE] = imageStyle(store, e, LOOKS[store.look[e]])
    data[at + RECORD.SOFTNESS] = store.onTop[e] ? 0 : store.softness[e] * this.scale
    data.set(store.frames[e], at + RECORD.FRAMES)
    if (!image || !texture) return
    data[at + RECORD.SHEET] = image.sheet
    data[at + RECORD.TOP_LEVEL] = topLevel(image, texture, store.frames[e])
    writeRegion(image, texture, data, at + RECORD.REGION)
  }
}
