import { fraction } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On a camera: the picture darkens towards its corners. */
export interface VignetteFields {
  /** The share of the light that the corners lose. */
  intensity: number
  /** How far out the darkening begins, from 0 at the centre to 1 at the corners. Too high, and it shows as a ring. */
  start: number
}

export const vignette: Definition<VignetteFields> = {
  name: 'Vignette',
  schema: { intensity: fraction(0.6), start: fraction(0.3) },
}
