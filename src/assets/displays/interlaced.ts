// Displays that give each sub-pixel of a panel to one view.
import { choice, flag, number, resolveFields, type Schema } from '../../base/fields.ts'
import { CELL_COUNT, type Display, type LensFormat, type SubpixelCell } from '../display.ts'
import { createTexture, type TextureSource } from '../texture.ts'
import { design, viewSize, type DisplayOptions } from './design.ts'

export interface InterlaceOptions extends DisplayOptions {
  /** Removes the detail that is too fine for the sub-pixels a view gets. Without it, edges have coloured steps. */
  lowPass: boolean
}

export interface LensOptions extends InterlaceOptions {
  /** Sub-pixels by which to move the pattern leftwards. It steers the middle view towards the viewer. */
  offset: number
  /** Reverses the order of the views. Use it when near and far look exchanged. */
  reverse: boolean
  /** Mixes the two nearest views by a sub-pixel's exact place under its lens: smoother motion, softer depth. */
  blend: boolean
  /** The colours of a pixel's stripes, from the left. */
  subpixelOrder: 'rgb' | 'bgr'
}

export interface LenticularOptions extends LensOptions {
  /** Sub-pixels under one lens, along a row. It need not be whole. */
  subpixelsPerLens: number
  /** Radians from the vertical. Above 0, the lenses run down to the right. */
  slant: number
}

export interface BarrierOptions extends LensOptions {
  /** Sub-pixels that a view gets behind each slit. 3 is a whole pixel. */
  subpixelsPerView: number
  /** Sub-pixels by which the slits move rightwards with each row down. At 0 they are upright. */
  shiftPerRow: number
}

export interface AlioscopyOptions extends InterlaceOptions {
  /** Whole sub-pixels by which to move the pattern leftwards. */
  offset: number
}

export interface InterleavedOptions extends InterlaceOptions {
  pattern: 'rows' | 'columns' | 'checkerboard'
  /** The bottom-left pixel is the left eye's, unless this is true. */
  swapEyes: boolean
}

export interface ViewMaskOptions extends InterlaceOptions {
  /** With `'index'` a byte is the number of a view. With `'range'`, 0 is the first view and 255 the last. */
  encoding: 'index' | 'range'
}

export const interlaceSchema = (): Schema<InterlaceOptions> => ({ lowPass: flag(true), viewSize })

const lensSchema = (): Schema<LensOptions> => ({
  offset: number(0),
  reverse: flag(false),
  blend: flag(false),
  subpixelOrder: choice('rgb', 'bgr'),
  ...interlaceSchema(),
})

/** A sheet of slanted lenses over a panel of colour stripes, after van Berkel. The default lens suits 8 views. */
export function lenticular(options: Partial<LenticularOptions> = {}): Display {
  const schema: Schema<LenticularOptions> = {
    subpixelsPerLens: number(4, { min: 1 }),
    slant: number(Math.atan(1 / 6), { above: -Math.PI / 2, below: Math.PI / 2 }),
    ...lensSchema(),
  }
  const fields = resolveFields('lenticular', schema, options)
  const { subpixelsPerLens: width, slant, offset, reverse, blend, lowPass, subpixelOrder } = fields
  const format = lens({
    step: [3 / width, (3 * Math.tan(slant)) / width],
    start: (offset + 1) / width,
    cells: stripes(subpixelOrder),
    fromTop: true,
    reverse,
    blend,
    lowPass,
  })
  return design('lenticular', 0, fields, format)
}

/** A panel behind slits, upright or stepped. Seen through a slit, the views run from right to left. */
export function parallaxBarrier(options: Partial<BarrierOptions> = {}): Display {
  const schema: Schema<BarrierOptions> = {
    subpixelsPerView: number(1, { above: 0 }),
    shiftPerRow: number(1),
    ...lensSchema(),
  }
  const fields = resolveFields('parallaxBarrier', schema, options)
  const { subpixelsPerView: width, shiftPerRow, offset, reverse, blend, lowPass, subpixelOrder } = fields
  const format = lens({
    step: [3 / width, shiftPerRow / width],
    start: (offset + 1.5) / width,
    cells: stripes(subpixelOrder),
    perView: true,
    fromTop: true,
    reverse: !reverse,
    blend,
    lowPass,
  })
  return design('parallaxBarrier', 0, fields, format)
}

/** Alioscopy's 8-view panels. */
export function alioscopy(options: Partial<AlioscopyOptions> = {}): Display {
  const schema: Schema<AlioscopyOptions> = { offset: number(0, { whole: true }), ...interlaceSchema() }
  const fields = resolveFields('alioscopy', schema, options)
  const { offset, lowPass } = fields
  const format = lens({
    step: [3 / 8, 1 / 8],
    start: (offset + 1.5) / 8,
    cells: stripes('rgb'),
    reverse: true,
    lowPass,
  })
  return design('alioscopy', 8, fields, format, { views: 8 })
}

/** Two views in alternate rows (passive polarised screens), columns, or a checkerboard (DLP televisions). */
export function interleaved(options: Partial<InterleavedOptions> = {}): Display {
  const schema: Schema<InterleavedOptions> = {
    pattern: choice('rows', 'columns', 'checkerboard'),
    swapEyes: flag(false),
    ...interlaceSchema(),
  }
  const fields = resolveFields('interleaved', schema, options)
  const { pattern, swapEyes, lowPass } = fields
  const format = lens({
    step: [pattern === 'rows' ? 0 : 0.5, pattern === 'columns' ? 0 : 0.5],
    start: 0.25,
    cells: evenly(0),
    reverse: swapEyes,
    lowPass,
  })
  return design('interleaved', 2, fields, format)
}

/** Any other panel. Each channel of `image`, repeated from the canvas's top left, names that sub-pixel's view. */
export function viewMask(image: TextureSource, options: Partial<ViewMaskOptions> = {}): Display {
  const schema: Schema<ViewMaskOptions> = { encoding: choice('index', 'range'), ...interlaceSchema() }
  const fields = resolveFields('viewMask', schema, options)
  const mask = createTexture(image, { filter: 'nearest', mipmaps: false })
  return design('viewMask', 0, fields, { type: 'mask', mask, encoding: fields.encoding, lowPass: fields.lowPass })
}

export function lens(
  given: Pick<LensFormat, 'step' | 'start' | 'cells' | 'reverse' | 'lowPass'> & Partial<LensFormat>,
): LensFormat {
  return { type: 'lens', perView: false, fromTop: false, panel: null, preset: null, blend: false, ...given }
}

/** Three upright stripes in every pixel. */
export function stripes(order: 'rgb' | 'bgr'): SubpixelCell[] {
  return evenly(order === 'rgb' ? 1 / 3 : -1 / 3)
}

function evenly(spacing: number): SubpixelCell[] {
  return Array<SubpixelCell>(CELL_COUNT).fill([
    [-spacing, 0],
    [0, 0],
    [spacing, 0],
  ])
}
