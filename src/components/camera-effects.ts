import { color, fraction, number } from '../base/fields.ts'
import type { Color } from '../base/vectors.ts'
import type { Definition } from './store.ts'

/** On a camera: bright things glow. */
export interface BloomFields {
  /** The share of the light above the threshold that spreads. Too high, and the picture looks misty. */
  intensity: number
  /** The radiance, after exposure, from which a pixel glows. At 0 everything does. */
  threshold: number
  /** From 0, a tight rim, to 1, a veil across the picture. */
  spread: number
}

export const bloom: Definition<BloomFields> = {
  name: 'Bloom',
  schema: { intensity: number(0.2, { min: 0 }), threshold: number(1, { min: 0 }), spread: fraction(0.6) },
}

/** On a camera: distant surfaces fade into a colour. The background does not. */
export interface FogFields {
  color: Color
  /** Per metre, at y = 0: after 1 / density metres, 37% of a surface's own light is left. */
  density: number
  /** Metres from the camera that stay clear. */
  start: number
  /** Per metre: how quickly the fog thins with height. At 0 it is the same everywhere. */
  heightFalloff: number
}

export const fog: Definition<FogFields> = {
  name: 'Fog',
  schema: {
    color: color([0.5, 0.6, 0.7]),
    density: number(0.01, { min: 0 }),
    start: number(0, { min: 0 }),
    heightFalloff: number(0, { min: 0 }),
  },
}
