import glyphSource from '../../../shaders/effects/glyph.glsl'
import type { ShaderChunk } from '../../../src/gpu/command.ts'
import type { GpuTexture } from '../../../src/gpu/texture.ts'
import type { Context } from '../../../src/runtime/system.ts'
import { createBillboards, RECORD, Shape, type Billboards, type Lettering } from '../billboards.ts'
import { ITEM } from '../items.ts'
import { usable, writeColor } from '../records.ts'
import type { Feature, Shared } from '../shared.ts'
import { LOOK } from '../style.ts'
import { GRADES, INK_SPREAD, INSIDE_SHARE } from './browser-fonts.ts'
import { GLYPH_TEXELS, GlyphAtlas } from './glyph-atlas.ts'
import { Layout, LINE_HEIGHT } from './layout.ts'
import { FontLibrary } from './library.ts'

const ALIGNS = { left: 0, center: 0.5, right: 1 }
/** Ems by which ink and an outline may reach beyond the block. */
const OVERHANG = 0.5
/** The smallest grade of glyph is enlarged no more than this. */
const GREATEST_ZOOM = 1.4

class Label extends Layout {
  value: string | null = null
  /** In ems. */
  outline = 0
}

/** Lays out each Text when it changes, and gives its glyphs to the billboards. */
export default class Labels implements Feature, Lettering {
  readonly chunk: ShaderChunk

  private readonly context: Context
  private readonly billboards: Billboards
  private readonly library: FontLibrary
  private readonly atlas: GlyphAtlas
  private readonly shape = new Shape()
  /** In the order of the table's entities. One that changes hands is simply laid out again. */
  private readonly labels: Label[] = []

  constructor(private readonly shared: Shared) {
    this.context = shared.context
    this.billboards = this.context.shared(createBillboards)
    this.billboards.lettering = this
    this.library = new FontLibrary(this.context)
    const atlas = (this.atlas = new GlyphAtlas(this.context, this.library.browser))
    this.chunk = {
      source: glyphSource,
      defines: { GLYPHS: true, GLYPH_TEXELS, INSIDE_SHARE, INK_SPREAD },
      uniforms: { glyphs: () => atlas.table.texture as GpuTexture },
      samplers: { glyphAtlas: () => atlas.texture },
    }
    this.shape.traits = ITEM.LABEL
    this.shape.style = LOOK.GLYPH
  }

  advance(): void {
    const { length } = this.context.tables.Text.entities
    this.library.update()
    while (this.labels.length < length) this.labels.push(new Label())
    if (length === 0) this.atlas.clear()
  }

  write(): void {
    const { Text } = this.context.tables
    for (let index = 0; index < Text.entities.length; index++) {
      const e = Text.entities[index]
      const label = this.labels[index]
      if (usable(this.context, Text, e) && Text.store.visible[e] && this.compose(label, e)) {
        this.place(this.billboards.firstLabel + index, e, label)
      }
    }
    if (Text.entities.length > 0) this.library.awaitFaces()
  }

  entriesOf(index: number): number {
    return this.labels[index].count * (this.labels[index].outline > 0 ? 2 : 1)
  }

  /** All outlines come before all fills, so that no letter's outline covers its neighbour. */
  fill(index: number, item: number, list: Float32Array, at: number): void {
    const { glyphs, places, count, outline } = this.labels[index]
    const grade = this.gradeOf(index, item)
    for (let sign = outline > 0 ? -1 : 1; sign <= 1; sign += 2) {
      for (let i = 0; i < count; i++, at += 4) {
        list[at] = item
        list[at + 1] = sign * (this.atlas.request(glyphs[i], grade) + 1)
        list[at + 2] = places[2 * i]
        list[at + 3] = places[2 * i + 1]
      }
    }
  }

  commit(): void {
    if (this.atlas.commit()) this.shared.changed = true
  }

  /** False if there is nothing to draw. */
  private compose(label: Label, e: number): boolean {
    const { store } = this.context.tables.Text
    const font = this.library.fontOf(store.font[e], e)
    if (!font || store.size[e] === 0) return false
    const value = store.value[e]
    const align = ALIGNS[store.align[e]]
    const maxWidth = store.maxWidth[e] > 0 ? (store.maxWidth[e] * LINE_HEIGHT) / store.size[e] : Infinity
    if (label.value !== value || label.font !== font || label.align !== align || label.maxWidth !== maxWidth) {
      label.value = value
      label.font = font
      label.align = align
      label.maxWidth = maxWidth
      label.compose(value)
    }
    label.outline = store.outline[e] * LINE_HEIGHT
    return label.count > 0
  }

  private place(item: number, e: number, label: Label): void {
    const { shape, billboards } = this
    const { store } = this.context.tables.Text
    const anchor = store.anchor[e]
    shape.unitWidth = shape.unitHeight = store.size[e] / LINE_HEIGHT
    shape.left = -label.width * (anchor ? anchor[0] : label.align) - OVERHANG
    shape.top = -label.height * (anchor ? anchor[1] : 0.5) - OVERHANG
    shape.width = label.width + 2 * OVERHANG
    shape.height = label.height + 2 * OVERHANG
    billboards.place(item, e, this.context.tables.Text, shape)

    const { data } = billboards.records
    const at = RECORD.FLOATS * item
    data[at + RECORD.BOX] = shape.left + OVERHANG
    data[at + RECORD.BOX + 1] = shape.top + OVERHANG
    data[at + RECORD.SOFTNESS] = 0
    data[at + RECORD.OUTLINE] = label.outline
    writeColor(store.color[e], data, at + RECORD.COLOR)
    writeColor(store.outlineColor[e], data, at + RECORD.SECOND_COLOR)
    billboards.tint(item, e, RECORD.COLOR)
    // A label that fades takes its outline with it.
    data[at + RECORD.SECOND_COLOR + 3] *= data[at + RECORD.COLOR + 3]
  }

  /** Which of `GRADES` is sharp at the size that the label has for this camera, where it comes nearest. */
  private gradeOf(index: number, item: number): number {
    const { camera } = this.context.frame
    const { items, records } = this.billboards
    const { data } = records
    const up = RECORD.FLOATS * item + RECORD.UP
    const em = Math.sqrt(data[up] * data[up] + data[up + 1] * data[up + 1] + data[up + 2] * data[up + 2])
    const { viewFromWorld, origin } = camera.center
    let depth = data[RECORD.FLOATS * item + RECORD.STYLE] === LOOK.GLYPH ? 0 : -0.5 * items.boxes[6 * item + 3]
    for (let i = 0; i < 3; i++) depth -= viewFromWorld[4 * i + 2] * (items.centres[3 * item + i] - origin[i])
    const seenHeight = 2 * camera.halfHeight * (camera.orthographic ? 1 : Math.max(depth, camera.near))
    const pixels = em * (items.traits[item] & ITEM.IN_HUD ? this.shared.canvasRatio : camera.height / seenHeight)
    if (pixels <= GREATEST_ZOOM * GRADES[0].pixels) return 0
    return this.labels[index].outline * GRADES[1].pixels < GRADES[1].margin - 3 ? 1 : 2
  }
}
