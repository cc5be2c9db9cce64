import type { DisplayDesign, QuiltPicture } from '../../src/assets/display.ts'
import type { Vec2 } from '../../src/base/vectors.ts'

/** The views that a display wants, and where they lie in the quilt. */
export interface Layout {
  /** Cameras in the rig. */
  views: number
  /** How many of them are made in a frame. */
  count: number
  /** Pixels in a tile. */
  width: number
  height: number
  /** A view's width over its height, which need not be a tile's. */
  aspect: number
  columns: number
  rows: number
}

/** How a display divides the output among whole views. An interlaced one has a single cell. */
export interface Cells {
  columns: number
  rows: number
  /** Pixels in a cell. */
  width: number
  height: number
  /** The shape of the picture that a cell stands for. */
  aspect: number
}

export function planCells({ format }: DisplayDesign, views: number, [width, height]: Vec2): Cells {
  if (format.type === 'quilt') {
    const [columns, rows] = gridFor(views, format.columns, format.rows)
    if (columns * rows < views) {
      throw new Error(`quilt: ${columns} × ${rows} tiles are too few for ${views} views. Add tiles, or lower views.`)
    }
    const cell = { width: whole(width / columns), height: whole(height / rows) }
    return { columns, rows, ...cell, aspect: format.aspect || cell.width / cell.height }
  }
  const halved = format.type === 'pair' || format.type === 'depth'
  const rows = format.type === 'pair' && format.stacked ? 2 : 1
  const columns = halved ? 2 / rows : 1
  const aspect = (width / height) * (halved && !format.squeezed ? rows / columns : 1)
  return { columns, rows, width: width / columns, height: height / rows, aspect }
}

/** The quilt that `display` needs for an output of `size` pixels, on a device whose textures reach `limit` a side. */
export function planLayout(display: DisplayDesign, wanted: number, size: Vec2, limit: number): Layout {
  const { format } = display
  const views = display.views || wanted
  const cells = planCells(display, views, size)
  const count = format.type === 'preview' ? 1 : views
  const [width, height] = display.viewSize ?? viewSizeFor(display, views, cells)
  const grid = format.type === 'quilt' ? ([cells.columns, cells.rows] as const) : packed(count, width, height)
  const layout = { views, count, width, height, aspect: cells.aspect, columns: grid[0], rows: grid[1] }
  return fitted(display, layout, limit)
}

/** The quilt to save for a camera: all its views, in a full grid, the maker's where there is one. */
export function planSavedLayout(display: DisplayDesign, wanted: number, size: Vec2, limit: number): Layout {
  const { format } = display
  const views = display.views > 2 ? display.views : wanted
  const cells = planCells(display, views, size)
  const preset = format.type === 'lens' ? format.preset : null
  const panel = (format.type === 'lens' && format.panel) || [cells.width, cells.height]
  const aspect = format.type === 'lens' ? panel[0] / panel[1] : cells.aspect
  const [width, height] =
    display.viewSize ??
    (format.type === 'quilt' || preset
      ? viewSizeFor(display, views, { width: panel[0], height: panel[1] })
      : shareOf({ width: panel[0], height: panel[1] }, views))
  // A file's name gives only the grid, so a reader takes every tile for a view.
  const grid = [format.type === 'quilt' ? cells : null, preset].find((it) => it && it.columns * it.rows === views)
  const [columns, rows] = grid ? [grid.columns, grid.rows] : fullGrid(views)
  return fitted(display, { views, count: views, width, height, aspect, columns, rows }, limit)
}

/** The tile of a ready-made quilt that stands for view 0 of `views`, and the tiles from one view to the next. */
export function spreadOver(picture: QuiltPicture, views: number, viewCone: number): [first: number, step: number] {
  const last = picture.views - 1
  const share = views === 2 && picture.viewCone > viewCone ? viewCone / picture.viewCone : 1
  const step = views > 1 ? Math.max(Math.min(last, 1), last * share) / (views - 1) : 0
  return [(last - step * (views - 1)) / 2, step]
}

/** The view that a sweeping preview shows at `seconds`. It starts in the middle and slows towards the ends. */
export function sweptView(views: number, seconds: number, period: number): number {
  return Math.round(((views - 1) * (1 + Math.sin((2 * Math.PI * seconds) / period))) / 2)
}

function viewSizeFor({ format }: DisplayDesign, views: number, cell: Pick<Cells, 'width' | 'height'>): Vec2 {
  if (format.type === 'lens' && format.preset && format.panel) {
    const { side, height = side, columns, rows } = format.preset
    // A window on an ordinary monitor does not need the panel's whole quilt.
    const scale = Math.min(1, Math.max(cell.width / format.panel[0], cell.height / format.panel[1]))
    return [whole((scale * side) / columns), whole((scale * height) / rows)]
  }
  return shareOf(cell, format.type === 'lens' || format.type === 'mask' ? views : 1)
}

/** A view's share of a panel: between them, the views have as many pixels as the panel has sub-pixels. */
function shareOf({ width, height }: Pick<Cells, 'width' | 'height'>, views: number): Vec2 {
  const scale = Math.min(1, Math.sqrt(3 / views))
  return [Math.ceil(width * scale), Math.ceil(height * scale)]
}

/** A size that somebody asked for is refused when it is too large. One that only follows the canvas shrinks. */
function fitted(display: DisplayDesign, layout: Layout, limit: number): Layout {
  const { width, height, columns, rows } = layout
  if (Math.max(width * columns, height * rows) <= limit) return layout
  if (display.viewSize || (display.format.type === 'lens' && display.format.preset)) {
    throw new Error(
      `${display.name}: a quilt of ${columns} × ${rows} tiles of ${width} × ${height} pixels is ` +
        `${width * columns} × ${height * rows}, over this device's texture limit of ${limit}. ` +
        `Give a viewSize of at most [${whole(limit / columns)}, ${whole(limit / rows)}], or lower views.`,
    )
  }
  return { ...layout, width: Math.min(width, whole(limit / columns)), height: Math.min(height, whole(limit / rows)) }
}

function gridFor(views: number, columns: number, rows: number): Vec2 {
  if (columns || rows) return [columns || Math.ceil(views / rows), rows || Math.ceil(views / columns)]
  const full = fullGrid(views)
  return full[0] <= 2 * full[1] ? full : packed(views, 1, 1)
}

/** The grid with no empty tile that is nearest to a square. */
function fullGrid(views: number): Vec2 {
  let columns = Math.ceil(Math.sqrt(views))
  while (views % columns !== 0) columns++
  return [columns, views / columns]
}

/** The grid whose longer side is shortest. */
function packed(count: number, width: number, height: number): Vec2 {
  const side = (columns: number): number => Math.max(columns * width, Math.ceil(count / columns) * height)
  let best = 1
  for (let columns = 2; columns <= count; columns++) if (side(columns) < side(best)) best = columns
  return [best, Math.ceil(count / best)]
}

function whole(pixels: number): number {
  return Math.max(1, Math.floor(pixels))
}
