import { CELL_COUNT, type DisplayFormat } from '../../src/assets/display.ts'
import { blockLayout } from '../../src/gpu/block.ts'
import type { Cells } from './layout.ts'
import { fixPhase, sampleCell } from './lens-phase.ts'

/** What the display's shaders know of the quilt and of the output. */
export const panelLayout = blockLayout('panel', {
  /** Per cell of sub-pixels: the top 24 bits of each channel's phase, and where the channel is sampled. */
  phaseStarts: ['vec4', CELL_COUNT],
  subpixelX: ['vec4', CELL_COUNT],
  subpixelY: ['vec4', CELL_COUNT],
  /** Two edges of the low-pass filter's patch, in pixels. */
  patchEdges: 'vec4',
  /** The colour where there is no view. */
  blank: 'vec4',
  origin: 'vec2',
  cellSize: 'vec2',
  /** A cell's size over its picture's: above 1 along the axis that has bars. */
  fit: 'vec2',
  tiles: 'vec2',
  /** Half a texel, as a share of a tile. */
  inset: 'vec2',
  cellColumns: 'float',
  views: 'float',
  firstTile: 'float',
  tileStep: 'float',
  /** 1 for an image, which has its top row first and straight alpha. */
  readyMade: 'float',
  outputHeight: 'float',
  viewsPerByte: 'float',
})

export type PanelValues = Partial<Record<keyof typeof panelLayout.members, readonly number[]>>

/** The quilt that is shown, and which of its tiles. */
export interface Shown {
  columns: number
  rows: number
  /** Texels in a tile. */
  width: number
  height: number
  /** A view's shape, or 0 for any. */
  aspect: number
  views: number
  firstTile: number
  tileStep: number
}

/** All that presenting needs which stays the same from frame to frame. */
export interface Panel {
  readonly values: PanelValues
  readonly phaseStep: readonly number[]
  readonly lowPass: boolean
}

/** A tile with this many texels to a pixel would sparkle with a single tap. */
const MINIFIED = 1.4

export function planPanel(format: DisplayFormat, cells: Cells, shown: Shown, outputHeight: number): Panel {
  const { views } = shown
  // Reversed views, exchanged eyes and a left eye on top all read the tiles backwards.
  const backwards =
    format.type === 'pair'
      ? format.swapEyes !== format.stacked
      : (format.type === 'anaglyph' && format.swapEyes) || (format.type === 'lens' && format.reverse)
  const wider = shown.aspect ? cells.aspect / shown.aspect : 1
  const fit = [Math.max(wider, 1), Math.max(1 / wider, 1)]
  const values: PanelValues = {
    patchEdges: [1, 0, 0, 1],
    cellSize: [cells.width, cells.height],
    cellColumns: [cells.columns],
    fit,
    tiles: [shown.columns, shown.rows],
    inset: [0.5 / shown.width, 0.5 / shown.height],
    views: [views],
    firstTile: [shown.firstTile + (backwards ? shown.tileStep * (views - 1) : 0)],
    tileStep: [backwards ? -shown.tileStep : shown.tileStep],
    outputHeight: [outputHeight],
    subpixelX: Array<number>(4 * CELL_COUNT).fill(0),
    subpixelY: Array<number>(4 * CELL_COUNT).fill(0),
  }

  if (format.type === 'mask') {
    const side = Math.sqrt(views)
    values.patchEdges = [side, 0, 0, side]
    values.viewsPerByte = [format.encoding === 'range' ? (views - 1) / 255 : 1]
    return { values, phaseStep: [0, 0], lowPass: format.lowPass }
  }
  if (format.type !== 'lens') {
    const texelsPerPixel = Math.max((shown.width * fit[0]) / cells.width, (shown.height * fit[1]) / cells.height)
    return { values, phaseStep: [0, 0], lowPass: texelsPerPixel > MINIFIED }
  }
  const { step, starts } = fixPhase(format, views, outputHeight)
  values.phaseStarts = starts.flatMap((cell) => [...cell.map((phase) => phase >>> 8), 0])
  if (format.lowPass) {
    values.patchEdges = sampleCell(format, views)
    values.subpixelX = format.cells.flatMap((cell) => [...cell.map(([x]) => x), 0])
    values.subpixelY = format.cells.flatMap((cell) => [...cell.map(([, y]) => y), 0])
  }
  return { values, phaseStep: step, lowPass: format.lowPass }
}
