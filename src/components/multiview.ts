import type { Display, QuiltPicture } from '../assets/display.ts'
import type { DepthPictures } from '../assets/multiview/depth-pictures.ts'
import { describe } from '../base/describe.ts'
import { choice, number, reference } from '../base/fields.ts'
import { LIMITS } from '../base/limits.ts'
import type { Definition } from './store.ts'

/** The views that are drawn: a named layout, or their indices from 0, the leftmost. */
export type ReferenceLayout = 'auto' | 'all' | 'center' | 'ends' | 'mixed' | 'quality' | readonly number[]

/** On a camera: a row of views for a 3D display. */
export interface MultiviewFields {
  views: number
  /** Radians from the leftmost view to the rightmost. Too low, and the scene looks flat; too high, and it doubles. */
  viewCone: number
  /** Metres to the plane that appears on the screen's surface. What is nearer stands out of the screen. */
  focusDistance: number
  /** The views that are drawn. The others are synthesised from them. */
  references: ReferenceLayout
  /** How the views reach the screen. Null is a quilt. */
  display: Display | null
  /** Shown in place of the scene: pictures with depth to make the views from, or a ready-made quilt. */
  pictures: DepthPictures | QuiltPicture | null
}

const named = choice<ReferenceLayout & string>('auto', 'all', 'center', 'ends', 'mixed', 'quality')

export const multiview: Definition<MultiviewFields> = {
  name: 'Multiview',
  schema: {
    views: number(8, { whole: true, min: 2, max: LIMITS.views }),
    viewCone: number(Math.PI / 30, { min: 0, below: Math.PI }),
    focusDistance: number(5, { above: 0 }),
    references: {
      initial: 'auto',
      expected: `${named.expected}, or a list of views such as [0, 7]`,
      accepts: (value) => named.accepts(value) || (Array.isArray(value) && value.length > 0 && value.every(isIndex)),
    },
    display: reference('a display, such as quilt() or lookingGlass()', 'display'),
    pictures: reference('the result of depthPictures() or quiltPicture(), or null', 'depthPictures', 'quilt'),
  },
  check({ views, references }): string | undefined {
    if (typeof references === 'string') return undefined
    for (let i = 0; i < references.length; i++) {
      if (references[i] < views) continue
      return `references must be below views, which is ${views} (got ${describe(references)}). Set both together.`
    }
    return undefined
  },
}

function isIndex(value: number): boolean {
  return Number.isInteger(value) && value >= 0
}
