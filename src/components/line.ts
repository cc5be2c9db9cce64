import { isList } from '../base/describe.ts'
import { choice, flag, isNumbers, type Schema } from '../base/fields.ts'
import type { ColorAlpha, Vec3 } from '../base/vectors.ts'
import { blend, colorCurve, effectFields, length, lengthCurve, type Curve, type EffectFields } from './effect-fields.ts'
import type { Definition } from './store.ts'

/** What lines and trails have in common. Both are unlit, with round ends and joins. */
export interface StrokeFields extends EffectFields {
  /** Along a line from its first point to its last, or over a trail's life. A Transform's scale leaves it as it is. */
  width: Curve<number>
  /** With `'pixels'`, which are CSS pixels, it is equally wide at any distance. */
  widthUnit: 'metres' | 'pixels'
  color: Curve<ColorAlpha>
  /** `'alpha'` covers what is behind it, and `'add'` adds light to it. */
  blend: 'alpha' | 'add'
}

export interface LineFields extends StrokeFields {
  /** In the entity's own space: a list of `[x, y, z]`, or of their numbers in a row. */
  points: readonly Vec3[] | ArrayLike<number>
  /** Whether the last point is joined to the first. */
  closed: boolean
}

/** A line along the path that the entity has taken. */
export interface TrailFields extends StrokeFields {
  /** Seconds for which a point of the path stays. */
  lifetime: number
  /** Whether it also fades to nothing over that time. */
  fade: boolean
}

const stroke: Schema<StrokeFields> = {
  width: lengthCurve(0.05),
  widthUnit: choice('metres', 'pixels'),
  color: colorCurve,
  blend,
  ...effectFields,
}

export const line: Definition<LineFields> = {
  name: 'Line',
  placed: true,
  schema: {
    points: {
      initial: [],
      expected: 'a list of [x, y, z], or of their numbers in a row, all finite',
      accepts(value): boolean {
        if (!isList(value)) return false
        if (typeof value[0] === 'number') return value.length % 3 === 0 && isNumbers(value, value.length)
        for (let i = 0; i < value.length; i++) if (!isNumbers(value[i], 3)) return false
        return true
      },
    },
    closed: flag(false),
    ...stroke,
  },
}

export const trail: Definition<TrailFields> = {
  name: 'Trail',
  placed: true,
  schema: { lifetime: { ...length, initial: 0.5 }, fade: flag(true), ...stroke },
}
