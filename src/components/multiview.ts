import type { Display } from '../assets/display.ts'
import { choice, number, reference } from '../base/fields.ts'
import { LIMITS } from '../base/limits.ts'
import type { Definition } from './store.ts'

/** On a camera: a row of views for a 3D display. */
export interface MultiviewFields {
  views: number
  /** Radians from the leftmost view to the rightmost. */
  viewCone: number
  /** Metres to the plane that appears on the screen's surface. */
  focusDistance: number
  /** The views that are drawn. The others are synthesised from them. */
  references: 'auto' | 'all' | 'center' | 'ends' | 'mixed' | 'quality'
  display: Display | null
}

export const multiview: Definition<MultiviewFields> = {
  name: 'Multiview',
  schema: {
    views: number(8, { whole: true, min: 2, max: LIMITS.views }),
    viewCone: number(Math.PI / 30, { min: 0, below: Math.PI }),
    focusDistance: number(5, { above: 0 }),
    references: choice('auto', 'all', 'center', 'ends', 'mixed', 'quality'),
    display: reference('a display, such as quilt() or lookingGlass()', 'display'),
  },
}
