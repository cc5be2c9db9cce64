import { Logger, WebIO, type GLTF, type Root } from '@gltf-transform/core'
import { fileError, readSource, throwIfAborted } from '../assets/read-source.ts'
import type { LoadOptions, LoadProgress, Source, SourceFile } from '../assets/read-source.ts'
import { messageOf } from '../base/describe.ts'
import { pauses } from '../base/pauses.ts'
import { preloadPass } from '../runtime/on-demand.ts'
import { checkHierarchy, checkLists, checkReferences } from './check-json.ts'
import { checkSizes } from './check-sizes.ts'
import { openContainer } from './container.ts'
import { convert, type Parsed } from './convert.ts'
import { damaged, decompress } from './decompress.ts'
import { EXTENSIONS, settleExtensions } from './extensions.ts'
import { amongFiles, mainFile, relativeTo, type Locator } from './files.ts'
import { decodeImage, prepareAlpha } from './images.ts'
import type { Gltf } from './model.ts'
import { readResources, type Resources } from './resources.ts'
import { markSolids } from './solids.ts'
import { prepareTangents } from './tangents.ts'

const LARGE_IMAGE_BYTES = 2 ** 16

/** A .gltf or .glb: its address, its bytes, a `File`, or a list of files that holds it and those that it names. */
export type GltfSource = Source | readonly File[] | FileList

export interface GltfOptions extends LoadOptions {
  /** The address that the model's buffers and textures are relative to. The default is the model's own. */
  baseUrl?: string | URL
  /** Hears once of each thing in the file that is ignored. The default is `console.warn`. */
  onWarning?: (message: string) => void
}

/** Loads a glTF 2.0 model for `spawnGltf`. It touches no world, and every error names the file and the cause. */
export async function loadGltf(source: GltfSource, options: GltfOptions = {}): Promise<Gltf> {
  const { signal, onProgress, baseUrl, onWarning = console.warn } = options
  const dropped = isFileList(source) ? Array.from(source) : null
  const main = dropped ? mainFile(dropped) : (source as Source)
  const file = await readSource(main, {
    signal,
    // The end of this file need not be the end of the load.
    onProgress: (progress) => progress.loaded !== progress.total && onProgress?.(progress),
  })
  const locate = dropped ? amongFiles(dropped, main as File) : relativeTo(baseUrl ?? file.url)

  let loaded = file.bytes.length
  const report = (rest: LoadProgress): void => {
    loaded = file.bytes.length + rest.loaded
    if (rest.loaded !== rest.total) onProgress?.({ loaded, total: rest.total && file.bytes.length + rest.total })
  }
  const warnings = new Set<string>()
  const warn = (problem: string): void => void warnings.add(`${file.name}: ${problem}`)

  let model: Gltf
  try {
    const parsed = await parse(file, locate, { signal, onProgress: report }, warn)
    model = await convert(parsed, warn)
    await markSolids(model, typeof createImageBitmap === 'function' || parsed.images.size === 0)
    await prepareAlpha(model.materials)
    throwIfAborted(file.name, signal)
  } catch (error) {
    throwIfAborted(file.name, signal)
    // The checks name the faults that files really have. Any other wrong shape trips whatever reads it.
    const unforeseen = error instanceof TypeError || error instanceof RangeError
    throw fileError(file.name, unforeseen ? `it is not valid glTF (${error.message}).` : messageOf(error), error)
  }
  for (const warning of warnings) onWarning(warning)
  onProgress?.({ loaded, total: loaded })
  return model
}

function isFileList(source: GltfSource): source is readonly File[] | FileList {
  return Array.isArray(source) || (typeof FileList === 'function' && source instanceof FileList)
}

async function parse(
  { name, bytes }: SourceFile,
  locate: Locator,
  options: LoadOptions,
  warn: (problem: string) => void,
): Promise<Parsed> {
  const container = openContainer(bytes, warn)
  const { json } = container
  checkLists(json)
  settleExtensions(json, warn)
  checkReferences(json)
  checkSizes(json)
  const parents = checkHierarchy(json)

  const moves = json.animations?.length || json.skins?.length || json.meshes?.some(hasMorphTargets)
  const [resources] = await Promise.all([
    readResources(container, locate, options),
    // With no workers, as in Node, tangents are made as each mesh is read.
    typeof Worker !== 'function' && prepareTangents(json),
    moves && preloadPass('animation'),
  ])
  await decompress(json, resources.bytes)
  throwIfAborted(name, options.signal)
  const root = await readDocument(json, resources)

  // Handing an image to the browser copies it. They take turns for that, and are then decoded side by side.
  const pause = pauses()
  let turn = pause(true)
  const images = await Promise.all(
    root.listTextures().map(async (texture, index) => {
      const data = texture.getImage() as Uint8Array<ArrayBuffer>
      if (!resources.shown.has(index)) return [texture, null] as const
      await (turn = turn.then(() => pause(data.length > LARGE_IMAGE_BYTES)))
      const image = await decodeImage(resources.imageLabels[index], data)
      if (!image) warn('there is no image decoder outside a browser, so its textures are left out.')
      return [texture, image] as const
    }),
  )
  throwIfAborted(name, options.signal)
  return { name, json, root, parents, images: new Map(images) }
}

function hasMorphTargets(mesh: GLTF.IMesh): boolean {
  return mesh.primitives?.some((primitive) => primitive.targets?.length)
}

async function readDocument(json: GLTF.IGLTF, resources: Resources): Promise<Root> {
  const reader = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).registerExtensions(EXTENSIONS)
  try {
    // Animations and scenes are read from the JSON itself.
    const rest = { ...json, animations: undefined, scenes: undefined, scene: undefined, extensionsRequired: undefined }
    return (await reader.readJSON({ json: rest, resources: resources.bytes })).getRoot()
  } catch (error) {
    throw damaged(error)
  }
}
