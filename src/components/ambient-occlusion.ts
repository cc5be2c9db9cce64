import { choice, flag, number } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On a camera: creases and contacts receive less indirect light. */
export interface AmbientOcclusionFields {
  /** Metres that a ray travels. */
  radius: number
  quality: 'low' | 'medium' | 'high'
  /** An exponent on the openness. */
  contrast: number
  /** Whether the rays also gather one bounce of coloured light. */
  bounce: boolean
}

export const ambientOcclusion: Definition<AmbientOcclusionFields> = {
  name: 'AmbientOcclusion',
  schema: {
    radius: number(1, { above: 0 }),
    quality: choice('medium', 'low', 'high'),
    contrast: number(1, { min: 0 }),
    bounce: flag(false),
  },
}
