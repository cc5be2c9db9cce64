import { addComponent, addEntity, removeEntity, set } from 'bitecs'
import { componentsOf, loadEnvironment, type Pixels } from 'relievo'
import { loadGltf, spawnGltf, type Gltf } from 'relievo/gltf'
import * as THREE from 'three'
import { HDRLoader } from 'three/examples/jsm/loaders/HDRLoader.js'
import { canvasPixels, difference, psnr, sideBySide, type Bench, type Row } from '../harness/index.ts'
import { correct, CORRECTIONS, type Correction } from './corrections.ts'
import { createStage, createThreeStage, shotOf, type Stage, type ThreeStage } from './stage.ts'

const TARGET_DB = 28
/** How far into its first clip an animated model is shown. */
const CLIP_SHARE = 0.3
/** The referee's samples along each side of a pixel. */
const SUPERSAMPLING = 5
const MODELS_PER_SHEET = 24

interface Result {
  path: string
  ours: Pixels
  theirs: Pixels
  whole: number
  covered: number
  /** The loader's warnings. */
  gaps: string[]
  /** For a file below the target: dB against three.js's corrected picture, from many samples a pixel. */
  referee?: Row
}

/** Draws every sample model in both engines, each through its own loader, and scores the difference. */
export async function compareModels(bench: Bench): Promise<void> {
  const side = bench.option('size', 160)
  const sky = `/data/env/${bench.option('sky', 'venice_sunset_1k.hdr')}`
  const only = new RegExp(bench.option('only', ''))
  const listing = (await (await fetch('/data/gltf')).json()) as string[]

  const stage = createStage([side, side])
  const { Environment } = componentsOf(stage.world)
  const map = await loadEnvironment(sky)
  addComponent(stage.world, addEntity(stage.world), set(Environment, { map, background: false }))
  let peer: Promise<ThreeStage> | undefined

  const files = listing.filter((each) => /\.(gltf|glb)$/.test(each) && only.test(each))
  const results: Result[] = []
  for (const path of bench.option('variants', true) ? files : onePerModel(files)) {
    const gaps: string[] = []
    const onWarning = (message: string): number => gaps.push(/'\w+?_(\w+)'/.exec(message)?.[1] ?? message)
    const model = await loadGltf(`/data/gltf/${path}`, { onWarning })
    const ours = await draw(stage, model)
    const key = `gltf ${THREE.REVISION} ${bench.device} ${side} ${sky} ${path}`
    const theirs = await bench.cached(key, async () =>
      drawInThree(await (peer ??= threeUnder(sky, side, bench.device)), model),
    )
    const result: Result = { path, ours, theirs, gaps, whole: psnr(ours, theirs), covered: likeness(ours, theirs) }
    results.push(result)
    if (result.covered >= TARGET_DB) continue

    // The referee is three.js without its known short cuts, and with so many samples that no pixel needs filtering.
    const large = side * SUPERSAMPLING
    const three = await (peer ??= threeUnder(sky, side, bench.device))
    three.renderer.setSize(large, large, false)
    stage.renderer.setSize([large, large])
    const [fine, referee] = [shrunk(await draw(stage, model)), shrunk(await drawInThree(three, model, CORRECTIONS))]
    three.renderer.setSize(side, side, false)
    stage.renderer.setSize([side, side])
    result.referee = {
      'three.js against the referee': likeness(theirs, referee),
      'Relievo against it': likeness(ours, referee),
      'Relievo supersampled against it': likeness(fine, referee),
    }
  }
  stage.renderer.dispose()
  report(bench, results)
  await saveSheets(bench, results, listing)
}

/** Khronos gives many models in several containers, each in a folder of its own. */
function onePerModel(files: string[]): string[] {
  return [...new Map(files.map((path) => [path.replace(/\/glTF[^/]*\/.*/, ''), path])).values()]
}

async function draw({ world, renderer, aim }: Stage, model: Gltf): Promise<Pixels> {
  const root = spawnGltf(world, model)
  const clip = model.clips.at(0)
  if (clip) addComponent(world, root, set(componentsOf(world).Animator, { clip, time: CLIP_SHARE * clip.duration }))
  aim(shotOf(model.bounds))
  await renderer.ready()
  renderer.render(0)
  const pixels = renderer.readPixels()
  removeEntity(world, root)
  return pixels
}

async function threeUnder(sky: string, side: number, device: string): Promise<ThreeStage> {
  const stage = createThreeStage([side, side])
  stage.scene.environment = await new HDRLoader().loadAsync(sky)
  stage.scene.environment.mapping = THREE.EquirectangularReflectionMapping
  // As Relievo filters. On llvmpipe, anisotropic filtering of one compressed texture takes minutes.
  THREE.Texture.DEFAULT_ANISOTROPY = device.includes('llvmpipe') ? 1 : 4
  return stage
}

async function drawInThree(
  { renderer, scene, camera, loader, aim }: ThreeStage,
  model: Gltf,
  corrections: readonly Correction[] = [],
): Promise<Pixels> {
  const { scene: root, animations } = await loader.loadAsync(encodeURI(model.name))
  const clip = animations.at(0)
  if (clip) {
    const mixer = new THREE.AnimationMixer(root)
    mixer.clipAction(clip).play()
    mixer.update(CLIP_SHARE * clip.duration)
  }
  aim(shotOf(model.bounds))
  if (corrections.length > 0) correct(root, corrections)
  scene.add(root)
  renderer.render(scene, camera)
  scene.remove(root)
  return canvasPixels(renderer.domElement)
}

function likeness(a: Pixels, b: Pixels): number {
  return psnr(a, b, cover(a, b))
}

function shrunk({ width, data }: Pixels): Pixels {
  const side = width / SUPERSAMPLING
  const sums = new Float32Array(4 * side * side)
  for (let i = 0; i < data.length; i++) {
    const x = Math.floor(((i >> 2) % width) / SUPERSAMPLING)
    const y = Math.floor((i >> 2) / width / SUPERSAMPLING)
    sums[4 * (y * side + x) + (i & 3)] += data[i] / SUPERSAMPLING ** 2
  }
  return { width: side, height: side, data: Uint8ClampedArray.from(sums) }
}

/** The pixels that show the model in either picture. The corner never does. */
function cover(...pictures: Pixels[]): Uint8Array {
  const shows = ({ data }: Pixels, i: number): boolean => [0, 1, 2].some((c) => Math.abs(data[4 * i + c] - data[c]) > 1)
  return new Uint8Array(pictures[0].data.length / 4).map((_, i) => Number(pictures.some((each) => shows(each, i))))
}

function report(bench: Bench, results: readonly Result[]): void {
  const summary = (['whole', 'covered'] as const).map((measure) => {
    const scores = results.map((result) => result[measure]).sort((a, b) => a - b)
    return {
      'PSNR over': measure === 'whole' ? 'the picture' : "the model's pixels",
      files: scores.length,
      [`at least ${TARGET_DB} dB`]: scores.filter((score) => score >= TARGET_DB).length,
      'median, dB': scores[scores.length >> 1],
      'lowest, dB': scores[0],
    }
  })
  bench.table('Against three.js', summary)
  const listed = results.filter(({ covered, gaps }) => covered < TARGET_DB || gaps.length > 0 || results.length < 20)
  bench.table(
    `Files below ${TARGET_DB} dB, or with a warning`,
    listed.map(({ path, whole, covered, gaps, referee }) => ({
      file: path.split('/').slice(-2).join('/'),
      'picture, dB': whole,
      'model, dB': covered,
      ...referee,
      warnings: gaps.join(', '),
    })),
  )
}

/** Per model: Relievo, three.js, their difference, and the screenshot that comes with it. A kit shows Relievo alone. */
async function saveSheets(bench: Bench, results: readonly Result[], listing: readonly string[]): Promise<void> {
  const inKit = ({ path }: Result): boolean => /^game\/(kaykit-dungeon|kenney)/.test(path)
  const kits = results.filter(inKit).map(({ path, ours }) => [path.split('/')[2], ours] as const)
  if (kits.length > 0) await bench.picture('kits', sideBySide(Object.fromEntries(kits), 18))

  const samples = results.filter((result) => !inKit(result))
  for (let first = 0; first < samples.length; first += MODELS_PER_SHEET) {
    const cells: Record<string, Pixels> = {}
    for (const [i, { path, ours, theirs, covered }] of samples.slice(first, first + MODELS_PER_SHEET).entries()) {
      const folder = path.split('/').slice(0, 2).join('/')
      const screenshot = listing.find((each) => each.startsWith(`${folder}/screenshot/screenshot.`))
      const number = first + i + 1
      cells[`${number} ${path.split('/').at(-1)}`] = ours
      cells[`${number} three.js`] = theirs
      cells[`${number} ${covered.toFixed(1)} dB, difference × 4`] = difference(ours, theirs)
      cells[`${number} its screenshot`] = await fitted(screenshot, ours.width)
    }
    await bench.picture(`sheet-${1 + first / MODELS_PER_SHEET}`, sideBySide(cells, samples.length > 6 ? 12 : 4))
  }
}

async function fitted(path: string | undefined, side: number): Promise<Pixels> {
  const context = new OffscreenCanvas(side, side).getContext('2d') as OffscreenCanvasRenderingContext2D
  if (path) {
    const image = await createImageBitmap(await (await fetch(`/data/gltf/${path}`)).blob())
    const scale = side / Math.max(image.width, image.height)
    context.drawImage(image, 0, 0, image.width * scale, image.height * scale)
  }
  return context.getImageData(0, 0, side, side)
}
