import { resolveFields, text } from '../../base/fields.ts'
import { readSource, throwIfAborted, type LoadOptions, type Source } from '../read-source.ts'
import type { EnvironmentMap } from './environment-map.ts'
import { environmentSchema, type EnvironmentOptions } from './image-map.ts'

export interface EnvironmentFileOptions extends LoadOptions, Partial<EnvironmentOptions> {
  /** Which layer of an OpenEXR file to read. It is needed only where several could be the picture. */
  layer?: string
  /** Hears of each thing in the file that may not come out as meant. The default is `console.warn`. */
  onWarning?: (message: string) => void
}

/**
 * Loads an equirectangular panorama, or six cube faces in the order +X, −X, +Y, −Y, +Z, −Z.
 * Each is a Radiance `.hdr`, an OpenEXR file, an Ultra HDR JPEG, or any image that the browser decodes.
 */
export async function loadEnvironment(
  source: Source | readonly Source[],
  { signal, onProgress, onWarning = console.warn, ...options }: EnvironmentFileOptions = {},
): Promise<EnvironmentMap> {
  const settings = resolveFields('loadEnvironment', { ...environmentSchema, layer: text('') }, options)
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
  const [{ decodeInBackground }, ...files] = await Promise.all([import('./decode-in-background.ts'), ...reads])
  throwIfAborted(files[0].name, signal)
  const { map, warnings } = await decodeInBackground({ files, ...settings })
  throwIfAborted(files[0].name, signal)
  for (const warning of warnings) onWarning(warning)
  return map
}
