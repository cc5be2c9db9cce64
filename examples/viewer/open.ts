import { createTexture, loadCalibration, loadEnvironment, loadQuilt, radianceMaterial } from 'relievo'
import type { DepthPicture, LoadOptions, Texture } from 'relievo'
import type { FileSet } from './files.ts'
import { clearMessages, hideProgress, showMessage, showProgress } from './status.ts'
import type { Viewer } from './viewer.ts'

/** A kind of file. It is given the files that match, and all that came with them. */
interface Opener {
  pattern: RegExp
  /** Files that a model may refer to are not opened by themselves when there is one. */
  besideModel: boolean
  open(viewer: Viewer, matches: File[], options: LoadOptions, all: FileSet): Promise<void>
}

const MODEL = /\.(glb|gltf|vrm)$/i
const DEPTH_MAP = /depth|disp/i

const OPENERS: Opener[] = [
  { pattern: /\.json$/i, besideModel: false, open: openCalibration },
  { pattern: /\.(hdr|exr)$/i, besideModel: true, open: openPanorama },
  { pattern: MODEL, besideModel: true, open: openModel },
  { pattern: /\.bsdf$/i, besideModel: true, open: openMeasuredMaterial },
  { pattern: /\.(png|jpe?g|webp|avif)$/i, besideModel: false, open: openImages },
]

let latest: AbortController | undefined

/** Opens each kind of file in `files`. One that fails leaves what was on show, and does not stop the others. */
export async function openFiles(viewer: Viewer, files: FileSet): Promise<void> {
  latest?.abort()
  const { signal } = (latest = new AbortController())
  clearMessages()

  // Archives from macOS hold a hidden twin of every file.
  const visible = [...files.values()].filter(({ name }) => !name.startsWith('.'))
  visible.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
  const hasModel = visible.some(({ name }) => MODEL.test(name))
  const jobs = OPENERS.filter(({ besideModel }) => besideModel || !hasModel)
    .map(({ pattern, open }) => ({ open, matches: visible.filter(({ name }) => pattern.test(name)) }))
    .filter(({ matches }) => matches.length > 0)
  if (jobs.length === 0) {
    const known = '.glb, .gltf, .hdr, .exr, .bsdf, visual.json, and PNG, JPEG, WebP or AVIF pictures'
    showMessage(`${visible[0]?.name ?? 'The folder'}: the viewer opens only ${known}.`)
  }

  for (const { open, matches } of jobs) {
    const label = `Opening ${matches[0].name}`
    showProgress(label)
    try {
      await open(viewer, matches, { signal, onProgress: (progress) => showProgress(label, progress) }, files)
      showProgress(`Preparing ${matches[0].name}`)
      viewer.rebuildPanel()
      await viewer.renderer.ready()
    } catch (error) {
      if (!signal.aborted) showMessage(error)
    }
    if (signal.aborted) return
  }
  hideProgress()
}

async function openModel(viewer: Viewer, models: File[], options: LoadOptions, all: FileSet): Promise<void> {
  const { loadGltf, nodesOf, spawnGltf } = await import('relievo/gltf')
  const { world, components } = viewer.stage
  const [chosen] = models
  if (models.length > 1) showMessage(`There are ${models.length} models. This is ${chosen.name}.`, 'warning')
  const files = [...all]
    .filter(([, file]) => file === chosen || !MODEL.test(file.name))
    // Dropped files come without the path by which a model refers to them.
    .map(([path, file]) => Object.defineProperty(file, 'webkitRelativePath', { value: path }))
  const model = await loadGltf(files, { ...options, onWarning: (message) => showMessage(message, 'warning') })
  const root = spawnGltf(world, model)
  const paintable = nodesOf(world, root).filter((entity) => components.Mesh.geometry[entity])
  viewer.show({ name: chosen.name, root, bounds: model.bounds, clips: model.clips, paintable })
}

async function openPanorama({ stage }: Viewer, [file]: File[], options: LoadOptions): Promise<void> {
  const map = await loadEnvironment(file, { ...options, liftSun: true })
  stage.panorama = { name: file.name, map }
  stage.components.Environment.map[stage.environment] = map
  stage.relight()
}

async function openMeasuredMaterial(viewer: Viewer, files: File[], options: LoadOptions): Promise<void> {
  const { loadMeasuredBrdf } = await import('relievo/measured')
  for (const file of files) {
    const material = radianceMaterial({ brdf: await loadMeasuredBrdf(file, options) })
    viewer.finishes.set((viewer.settings.finish = file.name), material)
    viewer.stage.paint(material)
  }
}

async function openCalibration({ output }: Viewer, [file]: File[], options: LoadOptions): Promise<void> {
  output.files.calibration = await loadCalibration(file, options)
  output.choose('Looking Glass')
}

/** Names tell a quilt, a view mask and a depth map apart. The panel can overrule the guess. */
async function openImages({ output }: Viewer, files: File[], options: LoadOptions): Promise<void> {
  const quiltFile = files.find(({ name }) => /qs\d+x\d+/i.test(name))
  if (quiltFile) {
    const { texture, columns, rows, aspect } = await loadQuilt(quiltFile, options)
    output.pictures = [{ color: texture }]
    Object.assign(output.quilt, { columns, rows, aspect })
    return output.showContent('quilt')
  }
  if (files.length === 1 && /mask/i.test(files[0].name)) {
    output.files.mask = (await decode(files[0], options)).source
    return output.choose('View mask')
  }
  const maps = files.length > 1 ? files.filter(({ name }) => DEPTH_MAP.test(name)) : []
  const colors = files.filter((file) => !maps.includes(file))
  if (maps.length > 0 && maps.length !== colors.length) {
    throw new Error(`Each picture needs one depth map (got ${colors.length} pictures and ${maps.length} maps).`)
  }
  const load = async (file: File, i: number): Promise<DepthPicture> => ({
    color: await decode(file, options),
    depth: maps[i] ? await decode(maps[i], options) : null,
    position: colors.length > 1 ? i / (colors.length - 1) : 0.5,
  })
  output.pictures = await Promise.all(colors.map(load))
  output.showContent('colour plus depth')
}

async function decode(file: File, { signal }: LoadOptions): Promise<Texture> {
  // Depths and view numbers are data, which a colour profile must not change.
  const image = await createImageBitmap(file, { colorSpaceConversion: 'none', premultiplyAlpha: 'none' }).catch(() => {
    throw new Error(`${file.name}: this is not an image that the browser can decode.`)
  })
  signal?.throwIfAborted()
  return createTexture(image, { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false })
}
