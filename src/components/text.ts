import { choice, colorAlpha, isNumbers, number, text } from '../base/fields.ts'
import type { ColorAlpha, Vec2 } from '../base/vectors.ts'
import { effectFields, facing, length, white, type EffectFields, type Facing } from './effect-fields.ts'
import type { Definition } from './store.ts'

/** A label, in the browser's fonts. */
export interface TextFields extends EffectFields {
  /** `\n` starts a new line. */
  value: string
  /** Metres from one line to the next, which is 1.2 em. */
  size: number
  color: ColorAlpha
  /** CSS font families, after a style and a weight if wanted: `'italic bold Georgia, serif'`. */
  font: string
  align: 'center' | 'left' | 'right'
  /** The point of the block that lies at the entity, in fractions from its top left. Null is halfway down the side that `align` names. */
  anchor: Vec2 | null
  /** Metres. Longer lines are wrapped. At 0 none is. */
  maxWidth: number
  /** The outline's width, as a share of `size`. About 0.06 keeps text legible on any background. */
  outline: number
  outlineColor: ColorAlpha
  facing: Facing
}

export const label: Definition<TextFields> = {
  name: 'Text',
  placed: true,
  schema: {
    value: text(''),
    size: { ...length, initial: 0.25 },
    color: white,
    font: text('sans-serif'),
    align: choice('center', 'left', 'right'),
    anchor: {
      initial: null,
      expected: '2 finite numbers, or null',
      accepts: (value) => value === null || isNumbers(value, 2),
    },
    maxWidth: number(0, { min: 0, max: Infinity }),
    outline: number(0, { min: 0, max: 0.2 }),
    outlineColor: colorAlpha([0, 0, 0, 1]),
    facing,
    ...effectFields,
  },
}
