import { number, vector } from '../base/fields.ts'
import type { ColorAlpha, Vec2 } from '../base/vectors.ts'
import { effectFields, facing, imageFields, lengths, white } from './effect-fields.ts'
import type { EffectFields, Facing, ImageFields } from './effect-fields.ts'
import type { Definition } from './store.ts'

/** A billboard. Without a texture it is a plain rectangle. */
export interface SpriteFields extends ImageFields, EffectFields {
  /** Metres: the side of a square, or `[width, height]`. The Transform's scale multiplies it, and a negative one mirrors it. */
  size: number | Vec2
  /** The point of it that lies at the entity, in fractions from its top left. `[0.5, 1]` stands it on the ground. */
  anchor: Vec2
  /** Radians about the anchor, anticlockwise. */
  rotation: number
  /** It multiplies the texture. */
  color: ColorAlpha
  /** The flipbook's frame. It is rounded down, and wraps round. */
  frame: number
  /** Plays the flipbook in a loop, ahead by `frame`. */
  framesPerSecond: number
  facing: Facing
}

export const sprite: Definition<SpriteFields> = {
  name: 'Sprite',
  placed: true,
  schema: {
    size: lengths<Vec2>(1, 2, '[width, height]'),
    anchor: vector<Vec2>([0.5, 0.5]),
    rotation: number(0),
    color: white,
    frame: number(0),
    framesPerSecond: number(0),
    facing,
    ...imageFields,
    ...effectFields,
  },
}
