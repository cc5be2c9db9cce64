import type { Vec2 } from '../base/vectors.ts'
import type { Texture } from './texture.ts'

/** How the views of a multiview camera reach the screen, as plain data. To adjust one, make another: it is cheap. */
export interface Display {
  readonly kind: 'display'
  /** The `Multiview` fields that suit the display: `set(Multiview, { display, ...display.suggested })`. */
  readonly suggested: { readonly views?: number; readonly viewCone?: number }
}

/** A ready-made quilt, for `Multiview.pictures`. The camera shows it in place of the scene. */
export interface QuiltPicture {
  readonly kind: 'quilt'
  readonly texture: Texture
  readonly columns: number
  readonly rows: number
  /** The tiles in use, counted from the bottom left. */
  readonly views: number
  /** A view's width over its height, which need not be a tile's. At 0 a view fills any display. */
  readonly aspect: number
  /** Radians from the first view to the last. */
  readonly viewCone: number
}

/** What the renderer reads of a display. It is not public. */
export interface DisplayDesign extends Display {
  /** The function that made it, for messages. */
  readonly name: string
  /** The number of views that the format dictates, or 0 to follow `Multiview.views`. */
  readonly views: number
  /** Pixels in one view, or null to follow the canvas. */
  readonly viewSize: Vec2 | null
  readonly format: DisplayFormat
}

export type DisplayFormat =
  | { readonly type: 'quilt'; readonly columns: number; readonly rows: number; readonly aspect: number }
  | { readonly type: 'pair'; readonly stacked: boolean; readonly squeezed: boolean; readonly swapEyes: boolean }
  | { readonly type: 'preview'; readonly view: number | null; readonly period: number }
  | { readonly type: 'anaglyph'; readonly swapEyes: boolean }
  | { readonly type: 'depth'; readonly squeezed: boolean; readonly near: number; readonly far: number }
  | { readonly type: 'mask'; readonly mask: Texture; readonly encoding: 'index' | 'range'; readonly lowPass: boolean }
  | LensFormat

/** A panel on which a sub-pixel at (x, y) shows view `floor(views · fract(step · (x, y) + start))`. */
export interface LensFormat {
  readonly type: 'lens'
  /** Lenses per pixel, rightwards and upwards. A pixel's centre is at whole coordinates. */
  readonly step: Vec2
  readonly start: number
  /** Whether `step` and `start` count views, not lenses, so that the period grows with the number of views. */
  readonly perView: boolean
  /** Whether y = 0 is the top row and not the bottom one. It rises upwards either way. */
  readonly fromTop: boolean
  readonly reverse: boolean
  /** Where red, green and blue lie from their pixel's centre. Pixel (x, y) has entry `x % 2 + 2 · (y % 4)`. */
  readonly cells: readonly SubpixelCell[]
  /** The size that the canvas must have, where it is known. */
  readonly panel: Vec2 | null
  /** The maker's quilt for the panel, where there is one. */
  readonly preset: QuiltPreset | null
  readonly blend: boolean
  readonly lowPass: boolean
}

export type SubpixelCell = readonly [red: Vec2, green: Vec2, blue: Vec2]

export interface QuiltPreset {
  /** Pixels along each side of the quilt. */
  readonly side: number
  /** Where the quilt is not square. `side` is then its width. */
  readonly height?: number
  readonly columns: number
  readonly rows: number
}

/** Pixels in the 2 × 4 block over which every known sub-pixel arrangement repeats. */
export const CELL_COUNT = 8
