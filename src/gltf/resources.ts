import type { GLTF } from '@gltf-transform/core'
import { nameOf, readSource, type LoadOptions, type LoadProgress } from '../assets/read-source.ts'
import { describe, messageOf } from '../base/describe.ts'
import type { Container } from './container.ts'
import { bytesOfDataUri } from './data-uri.ts'
import { unescaped, type Locator } from './files.ts'

type Bytes = Uint8Array<ArrayBuffer>

export interface Resources {
  /** By the `uri` that the file's buffers and images now have. */
  bytes: Record<string, Bytes>
  /** Per image, what to call it in a message. */
  imageLabels: string[]
  /** The images that some texture shows. The others are left empty. */
  shown: ReadonlySet<number | undefined>
}

/** Fetches the buffers and images that the file needs, all at once. The first failure stops the rest. */
export async function readResources(
  { json, binary }: Container,
  locate: Locator,
  { signal, onProgress }: LoadOptions,
): Promise<Resources> {
  const bytes: Record<string, Bytes> = {}
  const requests = new Map<string, Promise<Bytes>>()
  const progress: LoadProgress[] = []
  const stop = new AbortController()
  signal?.throwIfAborted()
  signal?.addEventListener('abort', () => stop.abort(), { signal: stop.signal })

  async function request(uri: string, expected: number): Promise<Bytes> {
    const source = locate(uri)
    const own = { loaded: 0, total: source instanceof Blob ? source.size : expected }
    progress.push(own)
    const report = ({ loaded, total }: LoadProgress): void => {
      Object.assign(own, { loaded, total: total || (own.total >= loaded ? own.total : 0) })
      const sum = (key: keyof LoadProgress): number => progress.reduce((all, file) => all + file[key], 0)
      onProgress?.({ loaded: sum('loaded'), total: progress.every((file) => file.total > 0) ? sum('total') : 0 })
    }
    try {
      return (await readSource(source, { signal: stop.signal, onProgress: report })).bytes
    } catch (error) {
      throw new Error(messageOf(error).replace(`${nameOf(source)}: `, ''), { cause: error })
    }
  }

  async function read(label: string, uri: unknown, expected = 0): Promise<Bytes> {
    try {
      if (typeof uri !== 'string') throw new Error(`its uri must be a string (got ${describe(uri)}).`)
      if (/^data:/i.test(uri)) return bytesOfDataUri(uri)
      if (!requests.has(uri)) requests.set(uri, request(uri, expected))
      return await (requests.get(uri) as Promise<Bytes>)
    } catch (error) {
      throw new Error(`${label} could not be read: ${messageOf(error)}`, { cause: error })
    }
  }

  const stored = storedBuffers(json)
  const buffers = (json.buffers ?? []).map(async (buffer, index) => {
    const { uri, byteLength } = buffer
    const label = labelOf('buffer', index, buffer)
    buffer.uri = `buffer ${index}`
    if (!stored.has(index)) return void (bytes[buffer.uri] = new Uint8Array())
    const data = uri === undefined ? index === 0 && binary : await read(label, uri, byteLength)
    if (!data) throw new Error(`${label} is missing: it has no uri, and is not the binary chunk of a .glb.`)
    if (data.length < byteLength) throw new Error(`${label} is cut off: it has ${data.length} of ${byteLength} bytes.`)
    bytes[buffer.uri] = data
  })

  const shown = shownImages(json)
  const imageLabels = (json.images ?? []).map((image, index) => labelOf('texture', index, image))
  const images = (json.images ?? []).map(async (image, index) => {
    const { uri } = image
    if (image.bufferView !== undefined && shown.has(index)) return void delete image.uri
    delete image.bufferView
    image.uri = `image ${index}`
    bytes[image.uri] = shown.has(index) ? await read(imageLabels[index], uri) : new Uint8Array()
  })

  try {
    await Promise.all([...buffers, ...images])
  } finally {
    stop.abort()
  }
  return { bytes, imageLabels, shown }
}

function labelOf(kind: string, index: number, { uri, name }: { uri?: string; name?: string }): string {
  if (typeof uri === 'string' && !/^data:/i.test(uri)) return `the ${kind} '${unescaped(uri.replace(/\?.*/s, ''))}'`
  return name ? `the ${kind} ${describe(name)}` : `${kind === 'buffer' ? 'buffers' : 'images'}[${index}]`
}

/** The buffers that hold data. The others are meshopt's fallbacks, or unused. */
function storedBuffers({ bufferViews = [], extensionsUsed = [] }: GLTF.IGLTF): Set<number> {
  const meshopt = extensionsUsed.includes('EXT_meshopt_compression')
  return new Set(
    bufferViews.map((view) => (((meshopt && view.extensions?.EXT_meshopt_compression) || view) as typeof view).buffer),
  )
}

/** The images that textures show. A texture in WebP, AVIF or KTX2 may name a fallback too, which is not needed. */
function shownImages({ textures = [], extensionsUsed = [] }: GLTF.IGLTF): Set<number | undefined> {
  const preferred = ['KHR_texture_basisu', 'EXT_texture_webp', 'EXT_texture_avif'].filter((name) =>
    extensionsUsed.includes(name),
  )
  return new Set(
    textures.map((texture) => {
      const choices = [...preferred.map((name) => texture.extensions?.[name]), texture]
      // The reader would otherwise take the last of several, and this is the one that is fetched.
      texture.source = (choices.find(Boolean) as typeof texture).source
      delete texture.extensions
      return texture.source
    }),
  )
}
