import type { Texture } from '../assets/texture.ts'
import { color, colorAlpha, flag, fraction, mask, number, reference } from '../base/fields.ts'
import type { Color, ColorAlpha } from '../base/vectors.ts'
import type { Definition } from './store.ts'

/** Paints the meshes inside its Transform's box, which is a cube of 1 m about the entity. It projects along −Z. */
export interface DecalFields {
  /** Read as sRGB, with its top towards +Y. Without one, the decal is a plain rectangle. */
  texture: Texture | null
  /** It multiplies the texture. */
  color: ColorAlpha
  /** The light that it gives. It multiplies the texture too. */
  emissive: Color
  /** `'auto'` keeps the surface's own. */
  roughness: number | 'auto'
  /** Radians. A face that turns this far from the projector gets nothing. Too high, and the image streaks along it. */
  maxAngle: number
  /** A bit mask. It paints the meshes whose mask shares a bit with it. */
  layers: number
  /** Higher orders lie over lower ones, and then newer decals over older. */
  order: number
  visible: boolean
}

const share = fraction(0)

export const decal: Definition<DecalFields> = {
  name: 'Decal',
  placed: true,
  schema: {
    texture: reference('a texture, from createTexture', 'texture'),
    color: colorAlpha([1, 1, 1, 1]),
    emissive: color([0, 0, 0]),
    roughness: {
      initial: 'auto',
      expected: `'auto' or ${share.expected}`,
      accepts: (value) => value === 'auto' || share.accepts(value),
    },
    maxAngle: number(1.4, { above: 0, max: Math.PI }),
    layers: mask(0xffffffff),
    order: number(0),
    visible: flag(true),
  },
}
