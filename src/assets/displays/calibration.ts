import { describe } from '../../base/describe.ts'
import { choice, complaint, number, type Field } from '../../base/fields.ts'
import { LIMITS } from '../../base/limits.ts'
import { decodeJson, readSource, type LoadOptions, type Source } from '../read-source.ts'
import { quiltForSerial } from './maker-quilts.ts'

/** One Looking Glass's lens measurements, under the names and in the units of its `visual.json`. */
export interface Calibration {
  /** Its beginning tells the model. Left out where the file has none of a known model. */
  readonly serial?: string
  /** Lenses per inch. */
  readonly pitch: number
  readonly slope: number
  readonly center: number
  readonly DPI: number
  readonly screenW: number
  readonly screenH: number
  /** Degrees. */
  readonly viewCone: number
  readonly invView: number
  readonly flipImageX: number
  readonly flipSubp: number
  readonly CellPatternMode: number
  /** `ROffsetX`, `ROffsetY` and the same for G and B, in pixels from a pixel's centre. Empty on striped panels. */
  readonly subpixelCells: readonly Readonly<Record<string, number>>[]
}

const OFFSETS = ['ROffsetX', 'ROffsetY', 'GOffsetX', 'GOffsetY', 'BOffsetX', 'BOffsetY']

/** Reads the `visual.json` that is on the display's own drive, in `LKG_calibration`. */
export async function loadCalibration(source: Source, options: LoadOptions = {}): Promise<Calibration> {
  const file = await readSource(source, options)
  return readCalibration(file.name, decodeJson(file))
}

/** Checks a parsed `visual.json`, or an earlier result. Errors begin with `subject`. */
export function readCalibration(subject: string, json: unknown): Calibration {
  const refuse = (fault: string): never => {
    throw new Error(`${subject}: ${fault}`)
  }
  if (!isRecord(json) || json instanceof Promise) {
    return refuse(`a calibration must be the object in a display's visual.json (got ${describe(json)}).`)
  }
  // The maker's service hands the same fields over inside a description of the device.
  const wrapped = entry(json, 'calibration')
  const fields = isRecord(wrapped) ? wrapped : json

  /** A field whose default is NaN has to be there. */
  const read = (name: string, field: Field<number>, from = fields, path = ''): number => {
    const given = entry(from, name)
    if (given === undefined) {
      if (!Number.isNaN(field.initial)) return field.initial
      refuse(`the calibration has no ${path}${name}. Use the visual.json from the display's LKG_calibration folder.`)
    }
    const inner = isRecord(given) ? entry(given, 'value') : undefined
    const value = numeric(inner === undefined ? given : inner)
    return field.accepts(value) ? (value as number) : refuse(complaint(path + name, field, value))
  }

  const side = number(NaN, { whole: true, min: 1, max: LIMITS.imageSide })
  const lens = {
    pitch: read('pitch', number(NaN, { min: 1 })),
    slope: read('slope', number(NaN, { min: -1e6, max: 1e6 })),
    center: read('center', number(NaN, { min: -1e3, max: 1e3 })),
    DPI: read('DPI', number(NaN, { min: 1, max: 1e4 })),
    screenW: read('screenW', side),
    screenH: read('screenH', side),
    viewCone: read('viewCone', number(40, { above: 0, below: 180 })),
    invView: read('invView', choice(1, 0)),
    flipImageX: read('flipImageX', choice(0, 1)),
    flipSubp: read('flipSubp', choice(0, 1)),
    CellPatternMode: read('CellPatternMode', choice(0, 1, 2, 3, 4)),
  }
  if (Math.abs(lens.slope) < 1e-3) refuse(`slope must not be 0, or nearly so (got ${lens.slope}).`)
  if (lens.pitch > lens.DPI) {
    refuse(`pitch must be at most DPI, which is ${lens.DPI}, or a lens is narrower than a pixel (got ${lens.pitch}).`)
  }

  const cells = entry(fields, 'subpixelCells') ?? []
  if (!Array.isArray(cells) || !cells.every(isRecord)) {
    return refuse(`subpixelCells must be a list of objects (got ${describe(cells)}).`)
  }
  const offset = number(NaN, { min: -2, max: 2 })
  const subpixelCells = cells.map((cell, i) =>
    Object.fromEntries(OFFSETS.map((name) => [name, read(name, offset, cell, `subpixelCells[${i}].`)])),
  )
  const given = entry(fields, 'serial')
  const serial = isRecord(given) ? entry(given, 'value') : given
  return { ...(quiltForSerial(serial) && { serial: serial as string }), ...lens, subpixelCells }
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

/** The tools that write these files disagree on the case of some names. */
function entry(record: Record<string, unknown>, name: string): unknown {
  const key = Object.hasOwn(record, name)
    ? name
    : Object.keys(record).find((other) => other.toLowerCase() === name.toLowerCase())
  return key === undefined ? undefined : record[key]
}

/** Flags and numbers in quotes become numbers. Anything else stays as it is, for the message. */
function numeric(value: unknown): unknown {
  const quoted = typeof value === 'string' && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value.trim())
  return quoted || typeof value === 'boolean' ? Number(value) : value
}
