import { choice, flag, number } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** On a camera: creases and contacts receive less indirect light. */
export interface AmbientOcclusionFields {
  /** Metres that a ray travels; 1 by default. Too low, and only creases darken; too high, and small contacts are lost. */
  radius: number
  /** `'medium'` by default. `'low'` is grainier along edges; `'high'` follows thin things better, at twice the cost. */
  quality: 'low' | 'medium' | 'high'
  /** An exponent on the visibility; 1 by default. Higher is darker, and 0 darkens nothing. */
  contrast: number
  /** Whether the rays also gather one bounce of coloured light; off by default. */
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
