import type { Vec3 } from '../../base/vectors.ts'

/** Colours at evenly spaced inputs. An input outside `min` and `max` is clamped. */
export interface LutTable {
  /** Entries along one axis. */
  readonly size: number
  readonly min: Vec3
  readonly max: Vec3
  /** RGB. In a cube, red changes fastest and blue slowest. */
  readonly values: Float32Array
}

/** A colour look-up table, for `ColorGrading`: a curve for each channel, a cube, or curves and then a cube. */
export interface Lut {
  readonly kind: 'lut'
  readonly title: string
  readonly curves: LutTable | null
  readonly cube: LutTable | null
}
