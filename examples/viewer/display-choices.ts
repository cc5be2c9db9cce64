import { alioscopy, anaglyph, colorPlusDepth, interleaved, lenticular, lookingGlass, parallaxBarrier } from 'relievo'
import { preview, quilt, sideBySide, topBottom, viewMask } from 'relievo'
import type { Calibration, Display, TextureSource } from 'relievo'
import { degrees, options, range, type Controls } from './panel/controls.ts'

/** What the displays need from files. */
export interface DisplayFiles {
  calibration: Calibration | null
  mask: TextureSource | null
}

/** A kind of display, with the options that the panel has set so far. */
export interface DisplayChoice<Fields> {
  fields: Fields
  controls: Controls<Fields>
  make(files: DisplayFiles): Display
}

function choice<Fields extends object>(
  fields: Fields,
  controls: Controls<Fields>,
  make: (fields: Fields, files: DisplayFiles) => Display,
): DisplayChoice<Fields> {
  return { fields, controls, make: (files) => make(fields, files) }
}

function needed<T>(file: T | null, advice: string): T {
  if (!file) throw new Error(advice)
  return file
}

const lens = { offset: 0, reverse: false, blend: false, lowPass: true, subpixelOrder: 'rgb' } as const
const lensControls = {
  offset: range(-24, 24, 0.01),
  reverse: {},
  blend: {},
  lowPass: {},
  subpixelOrder: options('rgb', 'bgr'),
}
const pairControls = { swapEyes: {}, squeezed: {} }

export const DISPLAYS = {
  Quilt: choice({ columns: 0, rows: 0 }, { columns: range(0, 12, 1), rows: range(0, 12, 1) }, quilt),
  '2D preview': choice(
    { sweep: true, period: 3, view: 0 },
    { sweep: {}, period: range(0.5, 10), view: range(0, 99, 1) },
    ({ sweep, period, view }) => preview({ period, view: sweep ? null : view }),
  ),
  Anaglyph: choice({ swapEyes: false }, { swapEyes: {} }, anaglyph),
  'Side by side': choice({ swapEyes: false, squeezed: false }, pairControls, sideBySide),
  'Top and bottom': choice({ swapEyes: false, squeezed: false }, pairControls, topBottom),
  'Colour plus depth': choice({ squeezed: false }, { squeezed: {} }, colorPlusDepth),
  'Looking Glass': choice(
    { model: 'auto' as const, blend: false, lowPass: true },
    { model: options('auto', 'portrait', 'go', '8.9-inch', '16-inch', '65-inch'), blend: {}, lowPass: {} },
    (fields, { calibration }) =>
      lookingGlass(
        needed(calibration, 'A Looking Glass needs its calibration. Open LKG_calibration/visual.json from its drive.'),
        fields,
      ),
  ),
  Lenticular: choice(
    { subpixelsPerLens: 4, slant: Math.atan(1 / 6), ...lens },
    { subpixelsPerLens: range(1, 48, 0.0001), slant: degrees(-45, 45, 0.0001), ...lensControls },
    lenticular,
  ),
  Alioscopy: choice({ offset: 0, lowPass: true }, { offset: range(0, 7, 1), lowPass: {} }, alioscopy),
  'Parallax barrier': choice(
    { subpixelsPerView: 1, shiftPerRow: 1, ...lens },
    { subpixelsPerView: range(0.5, 12, 0.0001), shiftPerRow: range(-3, 3, 0.0001), ...lensControls },
    parallaxBarrier,
  ),
  Interleaved: choice(
    { pattern: 'rows' as const, swapEyes: false, lowPass: true },
    { pattern: options('rows', 'columns', 'checkerboard'), swapEyes: {}, lowPass: {} },
    interleaved,
  ),
  'View mask': choice(
    { encoding: 'index' as const, lowPass: true },
    { encoding: options('index', 'range'), lowPass: {} },
    (fields, { mask }) =>
      viewMask(needed(mask, "A view mask needs its image. Open one with 'mask' in its name."), fields),
  ),
}

export type DisplayName = keyof typeof DISPLAYS
