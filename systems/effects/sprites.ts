import type { Context } from '../../src/runtime/system.ts'
import { createBillboards, RECORD, Shape, type Billboards } from './billboards.ts'
import { isValid, writeColor } from './records.ts'
import type { Feature, Shared } from './shared.ts'
import { writeRegion, type Image } from './sheets.ts'
import { imageStyle, imageTraits, LOOK, topLevel } from './style.ts'

const createClock = (): { seconds: number } => ({ seconds: 0 })

/** Turns each Sprite into a billboard's record. */
export default class Sprites implements Feature {
  private readonly context: Context
  private readonly billboards: Billboards
  private readonly shape = new Shape()
  private readonly clock: { seconds: number }
  /** By item: its image, or null if it has none, or false if it is not drawn. */
  private readonly images: (Image | null | false)[] = []

  constructor(private readonly shared: Shared) {
    this.context = shared.context
    this.billboards = this.context.shared(createBillboards)
    this.clock = this.context.retained(createClock)
  }

  advance(): void {
    const { Sprite } = this.context.tables
    const { visible, texture } = Sprite.store
    this.clock.seconds += this.context.frame.dt
    for (let item = 0; item < Sprite.entities.length; item++) {
      const e = Sprite.entities[item]
      const valid = isValid(this.context, Sprite, e)
      // A hidden sprite keeps its image, so that blinking uploads nothing.
      const image = valid && texture[e] ? this.shared.sheets.request(texture[e]) : null
      this.images[item] = valid && visible[e] && this.context.frame.transforms.valid[e] ? image : false
    }
  }

  write(): void {
    const { entities } = this.context.tables.Sprite
    for (let item = 0; item < entities.length; item++) {
      const image = this.images[item]
      if (image === false) continue
      this.place(item, entities[item])
      if (image) this.writeFrame(item, entities[item], image)
      this.images[item] = null
    }
  }

  private place(item: number, e: number): void {
    const { shape, billboards } = this
    const { tables, frame } = this.context
    const { store } = tables.Sprite
    const size = store.size[e]
    // The entity's own axes carry any mirroring. For a sprite that takes the camera's, it goes into the size.
    const turns = store.facing[e] !== 'none' || tables.ScreenSpace.has(e)
    const upsideDown = turns && tables.Transform.store.sy[e] < 0
    const backwards = turns && (frame.transforms.mirrored[e] === 1) !== upsideDown
    shape.unitWidth = (typeof size === 'number' ? size : size[0]) * (backwards ? -1 : 1)
    shape.unitHeight = (typeof size === 'number' ? size : size[1]) * (upsideDown ? -1 : 1)
    shape.rotation = store.rotation[e]
    shape.left = -store.anchor[e][0]
    shape.top = -store.anchor[e][1]
    shape.style = imageStyle(store, e, LOOK.PLAIN)
    shape.traits = imageTraits(store, e)
    billboards.place(item, e, tables.Sprite, shape)

    const { data } = billboards.records
    const at = RECORD.FLOATS * item
    data[at + RECORD.SOFTNESS] = store.onTop[e] ? 0 : store.softness[e]
    writeColor(store.color[e], data, at + RECORD.COLOR)
    for (let i = 0; i < 3; i++) data[at + RECORD.SECOND_COLOR + i] = 0
    billboards.tint(item, e, RECORD.SECOND_COLOR)
  }

  private writeFrame(item: number, e: number, image: Image): void {
    const { store } = this.context.tables.Sprite
    const { data } = this.billboards.records
    const texture = store.texture[e] ?? image.texture
    const frames = store.frames[e]
    const count = frames[0] * frames[1]
    const played = Math.floor(store.frame[e] + store.framesPerSecond[e] * this.clock.seconds + 1e-9)
    const frame = played - count * Math.floor(played / count)
    const at = RECORD.FLOATS * item
    const region = at + RECORD.REGION
    this.billboards.items.sheets[item] = data[at + RECORD.SHEET] = image.sheet
    data[at + RECORD.TOP_LEVEL] = topLevel(image, texture, frames)
    writeRegion(image, texture, data, region)
    data[region + 2] /= frames[0]
    data[region + 3] /= frames[1]
    data[region] += data[region + 2] * (frame % frames[0])
    data[region + 1] += data[region + 3] * Math.floor(frame / frames[0])
  }
}
