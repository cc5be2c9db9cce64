// Displays that need no particular panel: they place or mix whole views.
import { flag, number, resolveFields, type Field, type Schema } from '../../base/fields.ts'
import { LIMITS } from '../../base/limits.ts'
import type { Display } from '../display.ts'
import { design, viewSize, type DisplayOptions } from './design.ts'

export interface QuiltOptions extends DisplayOptions {
  /** At 0, as many as the views need. */
  columns: number
  rows: number
  /** A view's width over its height. At 0 it is a tile's, so that nothing looks squeezed. */
  aspect: number
}

export interface StereoOptions extends DisplayOptions {
  swapEyes: boolean
}

export interface StereoPairOptions extends StereoOptions {
  /** Whether each half holds a picture of the whole canvas's shape, for a 3D television to stretch back. */
  squeezed: boolean
}

export interface ColorPlusDepthOptions extends DisplayOptions {
  /** Whether each half holds a picture of the whole canvas's shape. */
  squeezed: boolean
  /** Metres at which the depth is white. At 0, half the focus distance. */
  near: number
  /** Metres at which it is black. At 0, wherever puts the focal plane at middle grey. */
  far: number
}

export interface PreviewOptions extends DisplayOptions {
  /** The one view to show, or null to sweep. */
  view: number | null
  /** Seconds for a sweep there and back. */
  period: number
}

const tiles = (): Field<number> => number(0, { whole: true, min: 0, max: LIMITS.views })

/** Every view in a grid: view 0 at the bottom left, then rightwards, then upwards. */
export function quilt(options: Partial<QuiltOptions> = {}): Display {
  const schema: Schema<QuiltOptions> = { columns: tiles(), rows: tiles(), aspect: number(0, { min: 0 }), viewSize }
  const fields = resolveFields('quilt', schema, options)
  const { columns, rows, aspect } = fields
  const views = columns * rows
  const suggested = views >= 2 && views <= LIMITS.views ? { views } : {}
  return design('quilt', 0, fields, { type: 'quilt', columns, rows, aspect }, suggested)
}

/** The left eye's view on the left, the right eye's on the right. */
export function sideBySide(options: Partial<StereoPairOptions> = {}): Display {
  return pair('sideBySide', false, options)
}

/** The left eye's view above the right eye's. */
export function topBottom(options: Partial<StereoPairOptions> = {}): Display {
  return pair('topBottom', true, options)
}

/** For red-cyan glasses, with red over the left eye. */
export function anaglyph(options: Partial<StereoOptions> = {}): Display {
  const fields = resolveFields<StereoOptions>('anaglyph', { swapEyes: flag(false), viewSize }, options)
  return design('anaglyph', 2, fields, { type: 'anaglyph', swapEyes: fields.swapEyes })
}

/** The middle view on the left and its depth on the right, white near, for a display that makes its own views. */
export function colorPlusDepth(options: Partial<ColorPlusDepthOptions> = {}): Display {
  const schema: Schema<ColorPlusDepthOptions> = {
    squeezed: flag(false),
    near: number(0, { min: 0 }),
    far: number(0, { min: 0 }),
    viewSize,
  }
  const fields = resolveFields('colorPlusDepth', schema, options)
  const { squeezed, near, far } = fields
  if (far > 0 && far <= near) throw new Error(`colorPlusDepth: far must be above near, which is ${near} (got ${far}).`)
  return design('colorPlusDepth', 1, fields, { type: 'depth', squeezed, near, far })
}

/** One view at a time, on an ordinary screen. It sweeps from side to side unless given a `view`. */
export function preview(options: Partial<PreviewOptions> = {}): Display {
  const index = number(0, { whole: true, min: 0, below: LIMITS.views })
  const schema: Schema<PreviewOptions> = {
    view: {
      initial: null,
      expected: `${index.expected}, or null`,
      accepts: (value) => value === null || index.accepts(value),
    },
    period: number(3, { above: 0 }),
    viewSize,
  }
  const fields = resolveFields('preview', schema, options)
  return design('preview', 0, fields, { type: 'preview', view: fields.view, period: fields.period })
}

function pair(name: string, stacked: boolean, options: Partial<StereoPairOptions>): Display {
  const schema: Schema<StereoPairOptions> = { swapEyes: flag(false), squeezed: flag(true), viewSize }
  const fields = resolveFields(name, schema, options)
  return design(name, 2, fields, { type: 'pair', stacked, squeezed: fields.squeezed, swapEyes: fields.swapEyes })
}
