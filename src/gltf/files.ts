import { describe } from '../base/describe.ts'

/** Where the files that a model names are to be had: the address or file for a URI. It throws if there is none. */
export type Locator = (uri: string) => URL | File

/** The one .gltf or .glb among dropped files. */
export function mainFile(files: readonly File[]): File {
  const stray = files.findIndex((file) => !(file instanceof Blob && typeof file.name === 'string'))
  if (stray >= 0) throw new Error(`loadGltf: a list must hold only Files (got ${describe(files[stray])}).`)
  // macOS leaves a "._name" beside each file that it zips or copies to another file system.
  const models = files.filter(({ name }) => /\.(gltf|glb)$/i.test(name) && !name.startsWith('._'))
  if (models.length === 1) return models[0]
  if (files.length === 1) return files[0]
  const names = (models.length > 0 ? models : files).slice(0, 5).map(({ name }) => describe(name))
  const found = models.length > 0 ? `there are ${models.length}:` : 'there is none among'
  throw new Error(`loadGltf: the files must include one .gltf or .glb, and ${found} ${names.join(', ') || '0 files'}.`)
}

/**
 * Finds a URI among dropped files, by the longest match at the end of their paths. A drop often loses its folders, and
 * file systems differ in case and in how they spell accents, so a match on the name alone will do if it is the only one.
 */
export function amongFiles(files: readonly File[], main: File): Locator {
  const pathOf = (file: File): string => file.webkitRelativePath || file.name
  return (uri) => {
    const folder = pathOf(main).replace(/[^/]*$/, '')
    const wanted = stepsOf(folder + unescaped(uri))
    const scores = files.map((file) => {
      const steps = stepsOf(pathOf(file))
      let shared = 0
      while (shared < steps.length && steps[shared].toLowerCase() === wanted[shared]?.toLowerCase()) shared++
      return shared > 0 && steps[0] === wanted[0] ? shared + 0.5 : shared
    })
    const best = scores.reduce((a, b) => Math.max(a, b))
    const matches = files.filter((_, index) => scores[index] === best)
    if (best === 0) throw new Error('it is not among the files given. Add it to them.')
    if (matches.length > 1) throw new Error(`${matches.length} of the files given have that name.`)
    return matches[0]
  }
}

/** Resolves URIs against the model's own address. */
export function relativeTo(base: string | URL | undefined): Locator {
  return (uri) => {
    // Exporters do not always escape these, and in a file's name they cannot mean a fragment or a Windows folder.
    const path = uri
      .replaceAll('\\', '/')
      .replaceAll('#', '%23')
      .replace(/%(?![\da-f]{2})/gi, '%25')
    const address = base === undefined ? undefined : new URL(base, globalThis.location?.href)
    if (address && !/^(blob|data):$/.test(address.protocol)) return new URL(path, address)
    throw new Error('the model has no address to find it from. Give loadGltf a baseUrl, or a list of all the files.')
  }
}

/** A URI as a person would write it. */
export function unescaped(uri: string): string {
  try {
    return decodeURIComponent(uri)
  } catch {
    return uri
  }
}

/** A path's name, then its folders from the innermost out. */
function stepsOf(path: string): string[] {
  const steps: string[] = []
  for (const step of path.normalize('NFC').split(/[/\\]/)) {
    if (step === '..') steps.pop()
    else if (step !== '.') steps.push(step)
  }
  return steps.reverse()
}
