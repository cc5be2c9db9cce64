import { color, flag, fraction, vector } from '../base/fields.ts'
import type { Color, Vec4 } from '../base/vectors.ts'
import type { Definition } from './store.ts'

/** Colours or fades the entity's mesh, sprite or text, and those of all its descendants. Tinted meshes still share their draws. */
export interface TintFields {
  /** A factor on the base colour. Those of ancestors multiply. */
  color: Color
  /** A factor too. Below 1 an opaque model shows only its outer surface, and its shadow fades with it. */
  opacity: number
  /** True leaves the shadow of an opaque mesh whole while it fades, as for a wall that hides the player. It is inherited. */
  keepShadow: boolean
  /** Radiance that is added, as for a hit's flash. Those of ancestors add up. */
  emissive: Color
  /** `tintData` in a `materialShader`. The nearest Tint gives it. */
  data: Vec4
}

export const tint: Definition<TintFields> = {
  name: 'Tint',
  placed: true,
  schema: {
    color: color([1, 1, 1]),
    opacity: fraction(1),
    keepShadow: flag(false),
    emissive: color([0, 0, 0]),
    data: vector<Vec4>([0, 0, 0, 0]),
  },
}
