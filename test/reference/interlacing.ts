// Which view each sub-pixel of a panel shows, written straight from the published formulas, in doubles.
// x and y count pixels from the bottom left, and channel is 0, 1 or 2. Each returns a position among the views,
// whose whole part is the view.

export type ViewAt = (x: number, y: number, channel: number) => number

const mod = (value: number, period: number) => ((value % period) + period) % period

/** Van Berkel, "Image preparation for 3D-LCD", 1999. */
export function slantedLens(views: number, height: number, width: number, slant: number, offset = 0): ViewAt {
  return (x, y, c) => (views * mod(3 * x + c + offset - 3 * (height - 1 - y) * Math.tan(slant), width)) / width
}

export function alioscopyPanel(offset = 0): ViewAt {
  return (x, y, c) => 7 - mod(3 * x + c + y + offset, 8) + 0.5
}

export function barrier(views: number, height: number, width: number, shift: number, offset = 0): ViewAt {
  return (x, y, c) => views - 1 - mod(Math.floor((3 * x + c + offset - shift * (height - 1 - y)) / width), views) + 0.5
}

export const interleaving: Record<'rows' | 'columns' | 'checkerboard', ViewAt> = {
  rows: (_x, y) => (y % 2) + 0.5,
  columns: (x) => (x % 2) + 0.5,
  checkerboard: (x, y) => ((x + y) % 2) + 0.5,
}

/** `json` is a parsed visual.json. */
export function lookingGlassPanel(views: number, json): ViewAt {
  const field = (name: string, otherwise?: number) => json[name]?.value ?? json[name] ?? otherwise
  const slope = field('slope') * (field('flipImageX', 0) ? -1 : 1)
  const q = ((field('pitch') / field('DPI')) * Math.abs(slope)) / Math.sqrt(1 + slope * slope)
  const [center, inverted, mode] = [field('center'), field('invView', 1), field('CellPatternMode', 0)]
  const stripes = [0, 1, 2].map((c) => ({ dx: (field('flipSubp', 0) ? 2 - c : c) / 3, dy: 0 }))
  const cells = json.subpixelCells?.length
    ? json.subpixelCells.map((cell) => [...'RGB'].map((c) => ({ dx: cell[`${c}OffsetX`], dy: cell[`${c}OffsetY`] })))
    : [stripes]
  const cellAt = [() => 0, (x, y) => (x + y) % 2, (x) => x % 2, (x, y) => (y + 2 * (x % 2)) % 4, (_x, y) => y % 2][mode]
  return (x, y, c) => {
    const { dx, dy } = cells[cellAt(x, y) % cells.length][c]
    const phase = q * (x + 0.5 + dx + (y + 0.5 + dy) / slope) - center
    const fraction = phase - Math.floor(phase)
    return Math.min(views * (inverted ? 1 - fraction : fraction), views - 1e-9)
  }
}

export const toLinear = (byte: number) => (byte <= 10.31 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4)
export const toByte = (linear: number) =>
  255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055)

/** Dubois's least-squares red-cyan projection (2009), from and to sRGB bytes. */
export function dubois(left: number[], right: number[]): number[] {
  const rows = [
    [0.437, 0.449, 0.164, -0.011, -0.032, -0.007],
    [-0.062, -0.062, -0.024, 0.377, 0.761, 0.009],
    [-0.048, -0.05, -0.017, -0.026, -0.093, 1.234],
  ]
  const light = [...left, ...right].map(toLinear)
  const mixed = rows.map((row) => row.reduce((sum, weight, i) => sum + weight * light[i], 0))
  return mixed.map((value) => toByte(Math.min(Math.max(value, 0), 1)))
}
