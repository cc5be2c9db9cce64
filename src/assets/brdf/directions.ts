import { vec3 } from 'gl-matrix'
import { describe } from '../../base/describe.ts'
import { isNumbers } from '../../base/fields.ts'
import type { Vec3 } from '../../base/vectors.ts'

const MOST = 1_024
const CLOSEST_DEGREES = 0.5

/** Why `directions` cannot be triangulated, if so. It finishes the sentence "the directions …". */
export function faultInDirections(directions: readonly Vec3[]): string | undefined {
  if (directions.length < 1 || directions.length > MOST) return `must number 1 to ${MOST} (got ${directions.length}).`
  for (let i = 0; i < directions.length; i++) {
    const length = isNumbers(directions[i], 3) ? Math.hypot(...directions[i]) : 0
    if (!(length > 1e-12 && length < 1e12)) {
      return `must each be 3 finite numbers, not all 0 (got ${describe(directions[i])} at index ${i}).`
    }
    for (let j = 0; j < i; j++) {
      if (vec3.angle(directions[i], directions[j]) < (CLOSEST_DEGREES * Math.PI) / 180) {
        return `must be at least ${CLOSEST_DEGREES}° apart, and those at index ${j} and ${i} are not. Leave one out.`
      }
    }
  }
  return undefined
}
