import type { Lut } from '../assets/lut/lut.ts'
import { fraction, number, reference } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On a camera: the look of its picture. The defaults change nothing. */
export interface ColorGradingFields {
  /** White balance, from −1 (cool) to 1 (warm). */
  temperature: number
  /** From −1 (green) to 1 (magenta). */
  tint: number
  /** A factor on the stops between each channel and middle grey. */
  contrast: number
  /** 0 is grey, and above 1 is more vivid. */
  saturation: number
  /** It maps the finished sRGB colour to another. */
  lut: Lut | null
  /** How far the colour goes towards the table's. */
  lutIntensity: number
}

export const colorGrading: Definition<ColorGradingFields> = {
  name: 'ColorGrading',
  schema: {
    temperature: number(0, { min: -1, max: 1 }),
    tint: number(0, { min: -1, max: 1 }),
    contrast: number(1, { min: 0, max: 4 }),
    saturation: number(1, { min: 0, max: 4 }),
    lut: reference('a table, from loadLut', 'lut'),
    lutIntensity: fraction(1),
  },
}
