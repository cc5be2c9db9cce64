import { colorAlpha, flag, number } from '../base/fields.ts'
import type { ColorAlpha } from '../base/vectors.ts'
import type { Definition } from './store.ts'

/** A line around the silhouette of the entity's mesh and of all those below it. A descendant's own Outline takes over. */
export interface OutlineFields {
  /** Shown as it is, untouched by light, fog, tone mapping and grading. */
  color: ColorAlpha
  /** CSS pixels. At 0 there is none, which leaves a part out of its ancestor's outline. */
  width: number
  /** Whether it shows where the model is hidden too. */
  throughWalls: boolean
}

export const outline: Definition<OutlineFields> = {
  name: 'Outline',
  schema: { color: colorAlpha([1, 1, 1, 1]), width: number(2, { min: 0, max: 32 }), throughWalls: flag(false) },
}
