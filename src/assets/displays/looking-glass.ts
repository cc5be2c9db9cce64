import { choice, flag, resolveFields, type Schema } from '../../base/fields.ts'
import type { Vec2 } from '../../base/vectors.ts'
import { CELL_COUNT, type Display, type QuiltPreset, type SubpixelCell } from '../display.ts'
import { readCalibration, type Calibration } from './calibration.ts'
import { design } from './design.ts'
import { interlaceSchema, lens, stripes, type InterlaceOptions } from './interlaced.ts'
import { quiltForSerial } from './maker-quilts.ts'

export interface LookingGlassOptions extends InterlaceOptions {
  /** Whose quilt to use. `'auto'` goes by the serial number, as the maker does, and without one by the size of the panel. */
  model: 'auto' | 'portrait' | 'go' | '8.9-inch' | '16-inch' | '65-inch'
  /** Mixes the two nearest views by a sub-pixel's exact place under its lens: smoother motion, softer depth. */
  blend: boolean
}

type Model = Exclude<LookingGlassOptions['model'], 'auto'>

const MODELS: Record<Model, QuiltPreset & { panel: Vec2 }> = {
  portrait: { panel: [1536, 2048], side: 3360, columns: 8, rows: 6 },
  go: { panel: [1440, 2560], side: 4092, columns: 11, rows: 6 },
  '8.9-inch': { panel: [2560, 1600], side: 4096, columns: 5, rows: 9 },
  '16-inch': { panel: [3840, 2160], side: 5999, columns: 7, rows: 7 },
  '65-inch': { panel: [7680, 4320], side: 8192, columns: 8, rows: 9 },
}

const VIEWS_WITHOUT_PRESET = 48

/** A Looking Glass. `calibration` comes from `loadCalibration`, or is the display's `visual.json`, parsed. */
export function lookingGlass(calibration: Calibration | object, options: Partial<LookingGlassOptions> = {}): Display {
  const measured = readCalibration('lookingGlass', calibration)
  const schema: Schema<LookingGlassOptions> = {
    model: choice('auto', ...(Object.keys(MODELS) as Model[])),
    blend: flag(false),
    ...interlaceSchema(),
  }
  const fields = resolveFields('lookingGlass', schema, options)
  const { model, blend, lowPass } = fields
  const { pitch, DPI, center, screenW, screenH } = measured
  const preset = model === 'auto' ? presetFor(measured) : MODELS[model]

  const slope = measured.flipImageX ? -measured.slope : measured.slope
  const across = ((pitch / DPI) * Math.abs(slope)) / Math.hypot(1, slope)
  const striped = measured.subpixelCells.length === 0
  // The maker's phase counts from a pixel's corner, and on striped panels puts the first stripe at its centre.
  const start = across * (0.5 + (striped ? 1 / 3 : 0) + 0.5 / slope) - center
  const format = lens({
    step: [across, across / slope],
    start,
    cells: striped ? stripes(measured.flipSubp ? 'bgr' : 'rgb') : cellsOf(measured),
    reverse: measured.invView === 1,
    panel: [screenW, screenH],
    preset: preset ?? null,
    blend,
    lowPass,
  })
  const views = preset ? preset.columns * preset.rows : VIEWS_WITHOUT_PRESET
  return design('lookingGlass', 0, fields, format, { views, viewCone: (measured.viewCone * Math.PI) / 180 })
}

function presetFor({ serial, screenW, screenH }: Calibration): QuiltPreset | undefined {
  return (
    quiltForSerial(serial) ?? Object.values(MODELS).find(({ panel }) => panel[0] === screenW && panel[1] === screenH)
  )
}

function cellsOf({ subpixelCells, CellPatternMode }: Calibration): SubpixelCell[] {
  return Array.from({ length: CELL_COUNT }, (_, pixel) => {
    const [x, y] = [pixel % 2, pixel >> 1]
    const index = [0, (x + y) % 2, x, (y + 2 * x) % 4, y % 2][CellPatternMode]
    const cell = subpixelCells[index % subpixelCells.length]
    return [
      [cell.ROffsetX, cell.ROffsetY],
      [cell.GOffsetX, cell.GOffsetY],
      [cell.BOffsetX, cell.BOffsetY],
    ]
  })
}
