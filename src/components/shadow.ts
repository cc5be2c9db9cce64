import { choice, number } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On a light: it casts shadows. There is no bias to tune and no frustum to fit. */
export interface ShadowFields {
  /** Texels along one side of a map. Each of a point light's six has half as many. Higher is sharper, and costs memory and time. */
  resolution: number
  /** The most maps that a directional light spreads over the view's depth. It uses only those that sharpen the picture. */
  cascades: number
  /** Metres from the camera at which a directional light's shadows have faded out. In a large world, shorter is sharper and faster. */
  distance: number
  /**
   * The width of the light, which spreads a penumbra with the distance from its caster: radians for a directional light
   * (the sun is 0.009), metres for the others. At 0 edges are sharp, and cheapest.
   */
  softness: number
  /** `'exact'` outlines follow the casters' triangles instead of the map's texels, and cost more. */
  edges: 'filtered' | 'exact'
  /** What a texel holds: a depth and two slopes in 32 or in 64 bits, or a depth alone. */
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
