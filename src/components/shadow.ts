import { choice, number } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On a light: it casts shadows. */
export interface ShadowFields {
  /** Texels along one side of a map. */
  resolution: number
  /** Maps that a directional light spreads over the view's depth. */
  cascades: number
  /** Metres from the camera at which a directional light's shadows have faded out. */
  distance: number
  /** The size of the light, which widens a penumbra with the distance from its caster. */
  softness: number
  edges: 'filtered' | 'exact'
  format: 'packed32' | 'wide64' | 'depth'
}

export const shadow: Definition<ShadowFields> = {
  name: 'Shadow',
  schema: {
    resolution: number(1024, { whole: true, min: 16, max: 8192 }),
    cascades: number(4, { whole: true, min: 1, max: 4 }),
    distance: number(Infinity, { above: 0, max: Infinity }),
    softness: number(0, { min: 0 }),
    edges: choice('filtered', 'exact'),
    format: choice('packed32', 'wide64', 'depth'),
  },
}
