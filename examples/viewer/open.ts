import { addComponent, set } from 'bitecs'
import { createTexture, loadCalibration, loadEnvironment, loadLut, loadQuilt, radianceMaterial } from 'relievo'
import type { DepthPicture, LoadOptions, Texture } from 'relievo'
import type { FileSet } from './files.ts'
import { MODEL, ModelFiles } from './models.ts'
import { clearMessages, hideProgress, showMessage, showOutcome, showProgress } from './status.ts'
import type { Viewer } from './viewer.ts'
import { counted, listOf } from './wording.ts'

/** A kind of file. It is given the files that match, and all that came with them, and says what it did. */
interface Opener {
  pattern: RegExp
  /** Files that a model may refer to are not opened by themselves when there is one. */
  besideModel: boolean
  open(viewer: Viewer, matches: File[], options: LoadOptions, all: FileSet): Promise<string>
}

interface Job {
  name: string
  run(options: LoadOptions): Promise<string>
}

const DEPTH_MAP = /depth|disp/i
const IMAGE = /\.(png|jpe?g|webp|avif)$/i

const OPENERS: Opener[] = [
  { pattern: /\.json$/i, besideModel: false, open: openCalibration },
  { pattern: /\.(hdr|exr)$/i, besideModel: true, open: openPanorama },
  { pattern: MODEL, besideModel: true, open: openModels },
  { pattern: /\.bsdf$/i, besideModel: true, open: openMeasuredMaterial },
  { pattern: /\.cube$/i, besideModel: true, open: openLut },
  { pattern: IMAGE, besideModel: false, open: openImages },
]

let latest: AbortController | undefined
/** The names in the last drop that a waiting model had no use for. */
let turnedAway = ''

/** Opens each kind of file in `files`. One that fails leaves what was on show, and does not stop the others. */
export async function openFiles(viewer: Viewer, files: FileSet): Promise<void> {
  clearMessages()
  // Archives from macOS hold a hidden twin of every file.
  const visible = [...files.values()].filter(({ name }) => !name.startsWith('.'))
  visible.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
  const bringsModel = visible.some(({ name }) => MODEL.test(name))
  const model = bringsModel ? null : viewer.lastModel
  const completesModel = model && visible.some((file) => model.uses(file))

  if (
    model?.lacking.length &&
    !completesModel &&
    visible.every(({ name }) => IMAGE.test(name) || /\.bin$/i.test(name))
  ) {
    const dropped = visible.map(({ name }) => name).join()
    const isRepeat = dropped === turnedAway
    turnedAway = dropped
    if (!isRepeat)
      return showMessage(
        `${model.name} needs ${listOf(model.lacking)}, and uses none of these. Drop them again to see them as pictures.`,
      )
  }
  const jobs: Job[] = []
  if (completesModel) {
    model.supply(files)
    jobs.push({ name: model.name, run: (options) => model.show(viewer, options) })
  }
  for (const { pattern, besideModel, open } of OPENERS) {
    const matches = visible.filter(({ name }) => pattern.test(name))
    if (matches.length > 0 && (besideModel || !(bringsModel || completesModel)))
      jobs.push({ name: matches[0].name, run: (options) => open(viewer, matches, options, files) })
  }
  if (jobs.length > 0) return runJobs(viewer, jobs)
  const known = '.glb, .gltf, .hdr, .exr, .bsdf, .cube, visual.json, and PNG, JPEG, WebP or AVIF pictures'
  showMessage(visible[0] ? `${visible[0].name}: the viewer opens only ${known}.` : 'There were no files in that.')
}

/** Shows one of the viewer's scenes. */
export function openScene(viewer: Viewer, name: string): Promise<void> {
  clearMessages()
  const show = viewer.scenes.get(name)
  return runJobs(viewer, show ? [{ name, run: async (options) => (await show(viewer, options)) ?? '' }] : [])
}

async function runJobs(viewer: Viewer, jobs: Job[]): Promise<void> {
  latest?.abort()
  const { signal } = (latest = new AbortController())
  for (const { name, run } of jobs) {
    const label = `Opening ${name}`
    showProgress(label)
    try {
      showOutcome(await run({ signal, onProgress: (progress) => showProgress(label, progress) }))
    } catch (error) {
      if (!signal.aborted) showMessage(error)
    }
    if (signal.aborted) return
    showProgress(`Preparing ${name}`)
    // After a failure too, so that no control shows a choice that did not take.
    viewer.rebuildPanel()
    await viewer.renderer.ready().catch(showMessage)
    if (signal.aborted) return
  }
  hideProgress()
}

/** Shows the first model, and offers any others. */
async function openModels(viewer: Viewer, matches: File[], options: LoadOptions, all: FileSet): Promise<string> {
  const paths = new Map([...all].map(([path, file]) => [file, path]))
  const models = matches.map((file) => {
    const hasTwin = matches.some((other) => other !== file && other.name === file.name)
    return new ModelFiles(hasTwin ? (paths.get(file) as string) : file.name, file, new Map(all))
  })
  if (models.length > 1) {
    for (const model of models) model.offer(viewer)
    showOutcome(`Found ${counted(models.length, 'model')}. Choose among them under Scene.`)
  }
  return models[0].show(viewer, options)
}

async function openPanorama({ stage }: Viewer, [file, ...others]: File[], options: LoadOptions): Promise<string> {
  const map = await loadEnvironment(file, { ...options, liftSun: true })
  stage.panorama = { name: file.name, map }
  stage.components.Environment.map[stage.environment] = map
  stage.relight()
  const rest =
    others.length > 0 ? ` There is one sky at a time, so ${listOf(others.map(({ name }) => name))} had to wait.` : ''
  return `The sky is now ${file.name}.${rest}`
}

async function openMeasuredMaterial(viewer: Viewer, files: File[], options: LoadOptions): Promise<string> {
  const { loadMeasuredBrdf } = await import('relievo/measured')
  for (const file of files) {
    const material = radianceMaterial({ brdf: await loadMeasuredBrdf(file, options) })
    viewer.finishes.set((viewer.settings.finish = file.name), material)
    viewer.stage.paint(material)
  }
  const added = `Added ${listOf(files.map(({ name }) => name))} to the finishes`
  return viewer.stage.subject?.paintable.length
    ? `${added}.`
    : `${added}, but this scene keeps its own. Choose another.`
}

async function openLut({ stage }: Viewer, [file]: File[], options: LoadOptions): Promise<string> {
  const lut = await loadLut(file, options)
  addComponent(stage.world, stage.camera, set(stage.components.ColorGrading, { lut }))
  return `The picture is now graded with ${file.name}. Switch it off under Grading.`
}

async function openCalibration({ output }: Viewer, [file]: File[], options: LoadOptions): Promise<string> {
  output.files.calibration = await loadCalibration(file, options)
  output.choose('Looking Glass')
  return `The display is now the Looking Glass of ${file.name}.`
}

/** Names tell a quilt, a view mask and a depth map apart. The panel can overrule the guess. */
async function openImages({ output }: Viewer, files: File[], options: LoadOptions): Promise<string> {
  const wayBack = 'For the scene, choose the ordinary screen under 3D display.'
  const quiltFile = files.find(({ name }) => /qs\d+x\d+/i.test(name))
  if (quiltFile) {
    const { texture, columns, rows, aspect } = await loadQuilt(quiltFile, options)
    output.pictures = [{ color: texture }]
    Object.assign(output.quilt, { columns, rows, aspect })
    output.showContent('quilt')
    return `Showing ${quiltFile.name} as a quilt of ${columns} × ${rows}. ${wayBack}`
  }
  if (files.length === 1 && /mask/i.test(files[0].name)) {
    output.files.mask = (await decode(files[0], options)).source
    output.choose('View mask')
    return `The display now uses ${files[0].name} as its view mask.`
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
  return `Showing ${listOf(colors.map(({ name }) => name))} as colour plus depth. ${wayBack}`
}

async function decode(file: File, { signal }: LoadOptions): Promise<Texture> {
  // Depths and view numbers are data, which a colour profile must not change.
  const image = await createImageBitmap(file, { colorSpaceConversion: 'none', premultiplyAlpha: 'none' }).catch(() => {
    throw new Error(`${file.name}: this is not an image that the browser can decode.`)
  })
  signal?.throwIfAborted()
  return createTexture(image, { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false })
}
