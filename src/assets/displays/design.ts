import { isNumbers, type Field } from '../../base/fields.ts'
import { LIMITS } from '../../base/limits.ts'
import type { Vec2 } from '../../base/vectors.ts'
import type { Display, DisplayDesign, DisplayFormat } from '../display.ts'

/** What every display takes. */
export interface DisplayOptions {
  /** `[width, height]` of one view, in pixels. Null follows the canvas. Smaller is faster and more blurred. */
  viewSize: Vec2 | null
}

export const viewSize: Field<Vec2 | null> = {
  initial: null,
  expected: `[width, height] in whole pixels, from 1 to ${LIMITS.imageSide}, or null`,
  accepts: (value) =>
    value === null ||
    (isNumbers(value, 2, 1) && (value as Vec2).every((side) => Number.isInteger(side) && side <= LIMITS.imageSide)),
}

/** Two eyes 65 mm apart, 1.25 m from the screen. */
export const STEREO: Display['suggested'] = { views: 2, viewCone: Math.PI / 60 }

/** Joins a display's parts. `views` is 0 where any number will do. */
export function design(
  name: string,
  views: number,
  options: DisplayOptions,
  format: DisplayFormat,
  suggested: Display['suggested'] = views === 2 ? STEREO : {},
): DisplayDesign {
  return { kind: 'display', suggested: { ...suggested }, name, views, viewSize: options.viewSize, format }
}
