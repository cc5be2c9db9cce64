import { choice, number, resolveFields } from '../../base/fields.ts'
import { LIMITS } from '../../base/limits.ts'
import type { Color } from '../../base/vectors.ts'
import type { QuiltPicture } from '../display.ts'
import { quiltPicture } from './quilt-picture.ts'

export interface CalibrationPatternOptions {
  views: number
  /**
   * `'numbers'`: each view shows its number on its own hue, from red on the left to violet on the right.
   * `'center'`: the middle view or two are white, the rest black. `'eyes'`: the left half is red and the right half blue.
   */
  pattern: 'numbers' | 'center' | 'eyes'
}

const TILE = 96
const COLUMNS = 10
/** Tile pixels per dot of a digit. */
const DOT = 6
/** 3 × 5 dots, one octal digit per row, from the top. */
const DIGITS = [0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717]
const BLACK: Color = [0, 0, 0]
const WHITE: Color = [1, 1, 1]

/** A test picture for `Multiview.pictures`. When the lens settings are right, one eye sees one even colour. */
export function calibrationPattern(options: Partial<CalibrationPatternOptions> = {}): QuiltPicture {
  const { views, pattern } = resolveFields<CalibrationPatternOptions>(
    'calibrationPattern',
    { views: number(8, { whole: true, min: 2, max: LIMITS.views }), pattern: choice('numbers', 'center', 'eyes') },
    options,
  )
  const columns = Math.min(views, COLUMNS)
  const rows = Math.ceil(views / columns)
  const [width, height] = [columns * TILE, rows * TILE]
  const data = new Uint8ClampedArray(width * height * 4).fill(255)
  for (let view = 0; view < views; view++) {
    const ground = groundOf(pattern, view, views)
    const label = pattern === 'numbers' ? String(view) : ''
    const corner = (rows - 1 - Math.floor(view / columns)) * TILE * width + (view % columns) * TILE
    for (let y = 0; y < TILE; y++) {
      for (let x = 0; x < TILE; x++) {
        const color = inked(label, x, y) ? WHITE : ground
        for (let c = 0; c < 3; c++) data[4 * (corner + y * width + x) + c] = 255 * color[c]
      }
    }
  }
  return { ...quiltPicture({ width, height, data }, { columns, rows, views, viewCone: 0 }), aspect: 0 }
}

function groundOf(pattern: CalibrationPatternOptions['pattern'], view: number, views: number): Color {
  if (pattern === 'center') return Math.abs(view - (views - 1) / 2) < 1 ? WHITE : BLACK
  if (pattern === 'eyes') return view < views / 2 ? [1, 0, 0] : [0, 0, 1]
  const hue = (4.5 * view) / (views - 1)
  const ramp = (peak: number): number => 0.75 * Math.min(Math.max(Math.abs(((hue - peak + 6) % 6) - 3) - 1, 0), 1)
  return [ramp(0), ramp(2), ramp(4)]
}

/** Whether a tile's pixel lies on `label`, which is centred. */
function inked(label: string, x: number, y: number): boolean {
  const column = Math.floor((x - TILE / 2) / DOT + (4 * label.length - 1) / 2)
  const row = Math.floor((y - TILE / 2) / DOT + 2.5)
  if (column < 0 || column >= 4 * label.length || column % 4 === 3 || row < 0 || row > 4) return false
  return ((DIGITS[+label[column >> 2]] >> (14 - 3 * row - (column % 4))) & 1) === 1
}
