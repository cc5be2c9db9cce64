import type { Texture } from '../assets/texture.ts'
import { isList } from '../base/describe.ts'
import {
  choice,
  colorAlpha,
  flag,
  isNumbers,
  mask,
  number,
  reference,
  type Field,
  type Schema,
} from '../base/fields.ts'
import type { ColorAlpha, Vec2 } from '../base/vectors.ts'

/** One value, or a list of them that are spaced evenly and joined by straight lines. */
export type Curve<T> = T | readonly T[]

/** What sprites, particles, text, lines and trails have in common. */
export interface EffectFields {
  visible: boolean
  /** A bit mask. A camera sees it when their masks share a bit. */
  layers: number
  /** Among blended things, lower orders are drawn first. Equal ones are drawn from far to near. */
  order: number
  /** Whether it shows through whatever is in front of it. */
  onTop: boolean
}

/** What sprites and particles have in common. */
export interface ImageFields {
  /** Read as sRGB. Its `offset` and `scale` choose a part of it. */
  texture: Texture | null
  /** `[columns, rows]` of a flipbook. Frames run rightwards from the top left. */
  frames: Vec2
  /** `'alpha'` covers what is behind it, and `'add'` adds light to it. */
  blend: 'alpha' | 'add'
  /** Metres in front of a surface over which it fades out. At 0 the surface cuts it along a line. */
  softness: number
  /** Whether the scene's lights and shadows fall on it. If not, `color` is the light that it gives. */
  lit: boolean
}

/** `'camera'` lies parallel to the screen; `'upright'` turns only about +Y; `'none'` lies in the entity's XY plane. */
export type Facing = 'camera' | 'upright' | 'none'

export const MAX_ORDER = 10_000

export const length = number(1, { min: 0 })
export const white = colorAlpha([1, 1, 1, 1])
export const blend = choice('alpha', 'add')
export const facing = choice('camera', 'upright', 'none')

export const effectFields: Schema<EffectFields> = {
  visible: flag(true),
  layers: mask(1),
  order: number(0, { whole: true, min: -MAX_ORDER, max: MAX_ORDER }),
  onTop: flag(false),
}

export const imageFields: Schema<ImageFields> = {
  texture: reference('a texture, from createTexture', 'texture'),
  frames: {
    initial: [1, 1],
    expected: '[columns, rows], whole and at least 1',
    accepts: (value) => isNumbers(value, 2, 1) && ((value as Vec2)[0] % 1) + ((value as Vec2)[1] % 1) === 0,
  },
  blend,
  softness: { ...length, initial: 0 },
  lit: flag(false),
}

/** A number that is not negative, or `count` of them, which `list` describes. */
export function lengths<T>(initial: number, count: number, list: string): Field<number | T> {
  return {
    initial,
    expected: `a finite number or ${list}, none negative`,
    accepts: (value) => length.accepts(value) || isNumbers(value, count, 0),
  }
}

export function lengthCurve(initial: number): Field<Curve<number>> {
  return {
    initial,
    expected: `${length.expected}, or a list of those`,
    accepts: (value) => (isList(value) ? isNumbers(value, value.length || 1, 0) : length.accepts(value)),
  }
}

export const colorCurve: Field<Curve<ColorAlpha>> = {
  initial: white.initial,
  expected: `${white.expected}, or a list of those`,
  accepts: (value) => white.accepts(value) || (Array.isArray(value) && value.length > 0 && value.every(white.accepts)),
}
