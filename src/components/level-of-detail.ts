import { number } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On a camera: meshes that are small in its picture are drawn with fewer triangles. */
export interface LevelOfDetailFields {
  /** A simpler mesh strays from the whole one by less than this many pixels. Much above 1, a change of level shows. */
  error: number
}

export const levelOfDetail: Definition<LevelOfDetailFields> = {
  name: 'LevelOfDetail',
  schema: { error: number(1, { min: 0 }) },
}
