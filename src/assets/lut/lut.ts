import type { Vec3 } from '../../base/vectors.ts'
import { decodeText, readSource, throwIfAborted, type LoadOptions, type Source } from '../read-source.ts'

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

/** Loads a `.cube` file, in Adobe's form or in DaVinci Resolve's. */
export async function loadLut(source: Source, options: LoadOptions = {}): Promise<Lut> {
  const [{ readCube }, { name, bytes }] = await Promise.all([import('./read-cube.ts'), readSource(source, options)])
  throwIfAborted(name, options.signal)
  return readCube(name, decodeText(bytes))
}
