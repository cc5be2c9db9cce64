import { choice, number } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On any entity, one a world: the sky is hidden by what stands in its way, and light bounces. */
export interface GlobalIlluminationFields {
  /** `'medium'` by default. `'low'` has half the detail and memory; `'high'` is smoother, and takes longer to settle. */
  quality: 'low' | 'medium' | 'high'
  /** A factor on the light that comes from other surfaces; 1 by default, which is true to life. At 0 the sky is still hidden. */
  intensity: number
}

/** On a camera: smooth surfaces reflect the scene around them, and not only the sky. */
export interface ReflectionsFields {
  /** `'medium'` by default. Higher is sharper, and follows moving things more closely. */
  quality: 'low' | 'medium' | 'high'
}

/** On a camera: its exposure follows how bright the picture is, as an eye's does. */
export interface AutoExposureFields {
  /** The least and the greatest factor on `Camera.exposure`; 1/16 and 16 by default. A lower `max` keeps the dark darker. */
  min: number
  max: number
  /** Seconds in which two thirds of a change is made up; 0.6 by default. At 0 it adapts at once. */
  seconds: number
}

const quality = choice('medium', 'low', 'high')

export const globalIllumination: Definition<GlobalIlluminationFields> = {
  name: 'GlobalIllumination',
  schema: { quality, intensity: number(1, { min: 0 }) },
}

export const reflections: Definition<ReflectionsFields> = { name: 'Reflections', schema: { quality } }

export const autoExposure: Definition<AutoExposureFields> = {
  name: 'AutoExposure',
  schema: { min: number(1 / 16, { above: 0 }), max: number(16, { above: 0 }), seconds: number(0.6, { min: 0 }) },
  check: ({ min, max }) => (min > max ? `min must be at most max, which is ${max} (got ${min}).` : undefined),
}
