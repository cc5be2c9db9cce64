import { resolveFields } from '../../base/fields.ts'
import { readSource, throwIfAborted, type LoadOptions, type Source } from '../read-source.ts'
import type { EnvironmentMap } from './environment-map.ts'
import { environmentSchema, type EnvironmentOptions } from './image-map.ts'

/**
 * Loads an equirectangular panorama, or six cube faces in the order +X, −X, +Y, −Y, +Z, −Z.
 * Each is a Radiance `.hdr`, an OpenEXR file, or any image that the browser decodes.
 */
export async function loadEnvironment(
  source: Source | readonly Source[],
  { signal, onProgress, ...options }: LoadOptions & Partial<EnvironmentOptions> = {},
): Promise<EnvironmentMap> {
  const { liftSun } = resolveFields('loadEnvironment', environmentSchema, options)
  const sources = (Array.isArray(source) ? source : [source]) as Source[]
  if (Array.isArray(source) && sources.length !== 6) {
    throw new Error(`loadEnvironment: a cube needs 6 faces: +X, −X, +Y, −Y, +Z, −Z (got ${sources.length}).`)
  }
  const parts = sources.map(() => ({ loaded: 0, total: 0 }))
  const report = (): void => {
    const sum = (field: 'loaded' | 'total'): number => parts.reduce((bytes, part) => bytes + part[field], 0)
    onProgress?.({ loaded: sum('loaded'), total: parts.every((part) => part.total > 0) ? sum('total') : 0 })
  }
  const reads = sources.map((each, index) =>
    readSource(each, {
      signal,
      onProgress(progress): void {
        parts[index] = progress
        report()
      },
    }),
  )
  // The readers arrive while the files do.
  const [{ decodeMap }, ...files] = await Promise.all([import('./decode-map.ts'), ...reads])
  throwIfAborted(files[0].name, signal)
  const map = await decodeMap(files, liftSun)
  throwIfAborted(files[0].name, signal)
  return map
}
