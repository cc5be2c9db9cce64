import { decodeText, readSource, throwIfAborted, type LoadOptions, type Source } from '../read-source.ts'
import type { Lut } from './lut.ts'

/** Loads a `.cube` file, in Adobe's form or in DaVinci Resolve's. */
export async function loadLut(source: Source, options: LoadOptions = {}): Promise<Lut> {
  const [{ readCube }, { name, bytes }] = await Promise.all([import('./read-cube.ts'), readSource(source, options)])
  throwIfAborted(name, options.signal)
  return readCube(name, decodeText(bytes))
}
