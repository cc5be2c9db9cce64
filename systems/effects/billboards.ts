import vertex from '../../shaders/effects/billboard-vertex.glsl'
import fragment from '../../shaders/effects/quad.glsl'
import type { EffectFields, Facing } from '../../src/components/effect-fields.ts'
import type { Table } from '../../src/components/store.ts'
import type { ShaderChunk } from '../../src/gpu/command.ts'
import type { Context } from '../../src/runtime/system.ts'
import { Hud } from './hud.ts'
import { ITEM } from './items.ts'
import { usable, writePosition } from './records.ts'
import { EffectSource, type Sequence } from './source.ts'
import { createShared, type Shared } from './shared.ts'
import { STYLE } from './style.ts'

/**
 * The floats of a billboard's record. Its position takes two texels; in a HUD they hold the anchor, the camera and the offset.
 * `RIGHT` and `UP` span one unit of `BOX`, whose first two numbers are its top left corner.
 */
export const RECORD = {
  STYLE: 3,
  SOFTNESS: 7,
  RIGHT: 8,
  SHEET: 11,
  UP: 12,
  TOP_LEVEL: 15,
  COLOR: 16,
  /** A sprite's emission, or a label's outline colour. */
  SECOND_COLOR: 20,
  BOX: 24,
  /** In ems. */
  OUTLINE: 26,
  REGION: 28,
  FLOATS: 32,
} as const

const TINT_FLOATS = 12
const BILLBOARD_TEXELS = RECORD.FLOATS / 4
/** Labels start at a multiple of this, so that a new sprite seldom moves their records. */
const SPRITES_ROUNDED_TO = 256

/** A billboard before its entity's transform. */
export class Shape {
  /** Metres to one unit, across and up. */
  unitWidth = 1
  unitHeight = 1
  rotation = 0
  /** In units, rightwards and downwards from the entity. */
  left = 0
  top = 0
  width = 1
  height = 1
  style = 0
  traits = 0
}

/** How labels are turned into quads. The text's own code supplies it. */
export interface Lettering {
  readonly chunk: ShaderChunk
  entriesOf(label: number): number
  /** `item` is the label's index among the billboards. */
  fill(label: number, item: number, list: Float32Array, at: number): void
  commit(): void
}

/** Sprites and labels. They share a shader, so a name and its health bar take one draw between them. */
export class Billboards extends EffectSource {
  lettering: Lettering | null = null
  /** The item of the first label. Sprites come before it. */
  firstLabel = 0

  private readonly hud: Hud

  constructor(shared: Shared) {
    const uniforms = { clipFromScreen: () => this.hud.clipFromScreen, screenSize: () => shared.screenSize }
    super(shared, {
      vertex,
      fragment,
      defines: { BILLBOARD_TEXELS },
      uniforms,
      textured: true,
      entryTexels: 1,
      entryQuads: 1,
    })
    shared.hud = this.hud = new Hud(shared, this)
  }

  override begin(): void {
    const { Sprite, Text } = this.context.tables
    this.firstLabel = Math.ceil(Sprite.entities.length / SPRITES_ROUNDED_TO) * SPRITES_ROUNDED_TO
    const count = this.firstLabel + Text.entities.length
    this.items.reset(count)
    this.records.reserve((this.recordTexels = BILLBOARD_TEXELS * count))
  }

  override commit(): void {
    super.commit()
    this.pass.chunk = this.items.count > this.firstLabel && this.lettering ? this.lettering.chunk : null
  }

  override beginCamera(): void {
    super.beginCamera()
    this.hud.arrange()
  }

  override fillList(sequence: Sequence): void {
    super.fillList(sequence)
    if (this.pass.chunk) this.lettering?.commit()
  }

  /** Shows an item, and writes the parts of its record that say where it is. */
  place(
    item: number,
    entity: number,
    table: Pick<Table<EffectFields & { facing: Facing }>, 'store' | 'addedAt'>,
    shape: Shape,
  ): void {
    const { tables, frame } = this.context
    const { matrices } = frame.transforms
    const { data } = this.records
    const at = RECORD.FLOATS * item
    const inHud = tables.ScreenSpace.has(entity)
    if (inHud && !usable(this.context, tables.ScreenSpace, entity)) return
    const facing = inHud ? 'camera' : table.store.facing[entity]
    this.items.show(
      item,
      table,
      entity,
      inHud
        ? ITEM.IN_HUD | (shape.traits & ITEM.LABEL)
        : ITEM.IN_WORLD | (facing === 'camera' ? ITEM.FLAT : 0) | shape.traits,
    )
    data[at + RECORD.STYLE] = shape.style | (facing === 'none' ? STYLE.FIXED : facing === 'upright' ? STYLE.UPRIGHT : 0)
    data[at + RECORD.BOX] = shape.left
    data[at + RECORD.BOX + 1] = shape.top
    if (inHud) data[at + 2] = tables.ScreenSpace.store.camera[entity]
    else writePosition(matrices, 12 * entity + 3, 4, data, at)
    for (let i = 0; inHud && i < 2; i++) {
      data[at + i] = tables.ScreenSpace.store.anchor[entity][i]
      data[at + 4 + i] = tables.ScreenSpace.store.offset[entity][i]
    }
    this.orient(item, entity, shape, facing === 'none')
  }

  /** Multiplies the record's colour and opacity by the entity's Tint, and adds its emission to the floats at `emission`. */
  tint(item: number, entity: number, emission: number): void {
    const values = this.context.frame.tints?.values
    if (!values || TINT_FLOATS * entity >= values.length) return
    const { data } = this.records
    const at = RECORD.FLOATS * item
    for (let i = 0; i < 4; i++) data[at + RECORD.COLOR + i] *= values[TINT_FLOATS * entity + i]
    for (let i = 0; i < 3; i++) data[at + emission + i] += values[TINT_FLOATS * entity + 4 + i]
  }

  /** Writes the record's two axes, and a box that holds the billboard whichever way it faces. */
  private orient(item: number, entity: number, shape: Shape, fixed: boolean): void {
    const m = this.context.frame.transforms.matrices
    const { data } = this.records
    const { boxes, centres, spans } = this.items
    const e = 12 * entity
    const scaleX = Math.sqrt(m[e] * m[e] + m[e + 4] * m[e + 4] + m[e + 8] * m[e + 8])
    const scaleY = Math.sqrt(m[e + 1] * m[e + 1] + m[e + 5] * m[e + 5] + m[e + 9] * m[e + 9])
    const width = shape.unitWidth * scaleX
    const height = shape.unitHeight * scaleY
    const cos = shape.rotation === 0 ? 1 : Math.cos(shape.rotation)
    const sin = shape.rotation === 0 ? 0 : Math.sin(shape.rotation)
    const across = Math.abs(width) * Math.max(Math.abs(shape.left), Math.abs(shape.left + shape.width))
    const down = Math.abs(height) * Math.max(Math.abs(shape.top), Math.abs(shape.top + shape.height))
    // The entity's own axes may be sheared.
    const reach = fixed ? Math.SQRT2 * (across + down) : Math.sqrt(across * across + down * down)
    spans[2 * item] = Math.abs(cos) * across + Math.abs(sin) * down
    spans[2 * item + 1] = Math.abs(sin) * across + Math.abs(cos) * down
    for (let i = 0; i < 3; i++) {
      const x = fixed ? m[e + 4 * i] / (scaleX || 1) : i === 0 ? 1 : 0
      const y = fixed ? m[e + 4 * i + 1] / (scaleY || 1) : i === 1 ? 1 : 0
      data[RECORD.FLOATS * item + RECORD.RIGHT + i] = width * (cos * x + sin * y)
      data[RECORD.FLOATS * item + RECORD.UP + i] = height * (cos * y - sin * x)
      boxes[6 * item + i] = centres[3 * item + i] = m[e + 4 * i + 3]
      boxes[6 * item + 3 + i] = reach
    }
  }

  protected entriesOf(item: number): number {
    return item < this.firstLabel ? 1 : (this.lettering as Lettering).entriesOf(item - this.firstLabel)
  }

  protected fill(item: number, list: Float32Array, at: number): void {
    if (item < this.firstLabel) list[at] = item
    else this.lettering?.fill(item - this.firstLabel, item, list, at)
  }
}

export const createBillboards = (context: Context): Billboards => new Billboards(context.shared(createShared))
