import { addComponent, addEntity, query, removeComponent, removeEntity, set } from 'bitecs'
import {
  componentsOf,
  createRenderer,
  standardMaterial,
  uniformEnvironment,
  type AmbientOcclusionFields,
  type Pixels,
} from 'relievo'
import { sampleOpenness, tracedOpenness, type TruthSample } from '../../test/reference/occlusion.ts'
import { cameraRays, RayCaster, type Hit } from '../../test/reference/ray-caster.ts'
import { visibilityIn } from '../../test/reference/shadow-truth.ts'
import { greyPicture, rmse, sideBySide, type Bench, type Row } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'
import { adjusted, bestFit } from './fit.ts'
import { peerOpenness, PEERS } from './peers.ts'
import { detailOf, isInDetail } from './pictures.ts'

const SIZE = [640, 360] as const
const [WIDTH, HEIGHT] = SIZE
/** Metres. Each is tried for every method that is fitted. */
const RADII = [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4]

/** One scene's errors against the renderer's own formula, and against plain hit or miss. */
export async function measureQuality(bench: Bench, name: string, scene: BenchScene): Promise<[Row, Row]> {
  const [count, rays] = [bench.option('points', 4000), 128]
  const truth = await bench.cached(`occlusion-truth-${name}-${count}-${rays}`, () => traceScene(scene, count, rays))
  const [weighted, plain] = [truth.map((point) => point.weighted), truth.map((point) => point.plain)]
  const sampled = (map: Uint8Array): number[] => truth.map(({ pixel }) => map[pixel] / 255)

  const [low, high, ...byRadius] = await ourOpenness(scene, [
    { quality: 'low' },
    { quality: 'high' },
    ...RADII.map((radius) => ({ radius })),
  ])
  const ours = byRadius[RADII.indexOf(1)]
  const error = rmse(sampled(ours), weighted)
  const ownRow: Row = { scene: name, 'no occlusion': rmse(Array(truth.length).fill(1), weighted) }
  const plainRow: Row = { scene: name }
  const pictures: Record<string, Pixels> = { 'Relievo, defaults': picture(ours) }
  let bestPeer = Infinity

  for (const peer of PEERS) {
    const key = `occlusion-${peer}-${name}-${bench.device}-${RADII.join()}`
    const maps = await bench.cached(key, () => peerOpenness(peer, scene, SIZE, RADII))
    const fit = bestFit(maps.map(sampled), weighted)
    bestPeer = Math.min(bestPeer, fit.error)
    ownRow[peer] = fit.error
    plainRow[peer] = bestFit(maps.map(sampled), plain).error
    const caption = `${peer}, fitted: radius ${RADII[fit.candidate]}, gain ${fit.gain.toFixed(2)}, gamma ${fit.gamma.toFixed(2)}`
    pictures[caption] = picture(maps[fit.candidate], (value) => adjusted(value, fit))
  }
  Object.assign(ownRow, {
    Relievo: error,
    'against the best peer': error / bestPeer,
    low: rmse(sampled(low), weighted),
    high: rmse(sampled(high), weighted),
  })
  plainRow.Relievo = bestFit(byRadius.map(sampled), plain).error
  await bench.picture(name, sideBySide(pictures, 2))

  if (name === 'dungeon' && bench.option('pictures', false)) {
    const traced = picture(await bench.cached(`occlusion-picture-${name}`, () => tracePicture(scene)))
    const shown = Object.entries({ 'Ray-traced': traced, ...pictures }).filter(([caption]) => !caption.includes('half'))
    const details = Object.fromEntries(shown.map(([caption, pixels]) => [caption, detailOf(pixels)]))
    await bench.picture('compared', sideBySide(details, 2))
  }
  ownRow['real picture, anti-aliased'] = rmse(sampled(await realOpenness(scene)), weighted)
  return [ownRow, plainRow]
}

function picture(map: Uint8Array, curve = (value: number): number => value): Pixels {
  const values = Array.from(map, (byte) => curve(byte / 255))
  return greyPicture(values, WIDTH)
}

function surfaces({ world, camera }: BenchScene, caster: RayCaster): (x: number, y: number) => Hit | null {
  const rayAt = cameraRays(world, camera, WIDTH, HEIGHT)
  return (x, y) => {
    const { origin, direction, near, far } = rayAt(x, y)
    return caster.cast(origin, direction, { near, far, cull: true })
  }
}

function traceScene(scene: BenchScene, count: number, rays: number): TruthSample[] {
  const caster = new RayCaster(scene.world)
  return sampleOpenness(caster, surfaces(scene, caster), { width: WIDTH, height: HEIGHT, count, rays })
}

/** For the eye only, so with fewer rays, and only where the manual's picture looks. */
function tracePicture(scene: BenchScene): Uint8Array {
  const caster = new RayCaster(scene.world)
  const surfaceAt = surfaces(scene, caster)
  return new Uint8Array(WIDTH * HEIGHT).map((_, i) => {
    const [x, y] = [i % WIDTH, Math.floor(i / WIDTH)]
    const hit = isInDetail(x, y) ? surfaceAt(x + 0.5, y + 0.5) : null
    return hit ? 255 * tracedOpenness(caster, hit, { rays: 32, turn: 0.7549 * x + 0.5698 * y }).weighted : 255
  })
}

/** Without multisampling, as the peers are, so that a pixel shows the surface at its centre. */
async function ourOpenness(
  { world, camera }: BenchScene,
  variants: Partial<AmbientOcclusionFields>[],
): Promise<Uint8Array[]> {
  const { Camera, AmbientOcclusion } = componentsOf(world)
  addComponent(world, camera, set(Camera, { debugView: 'occlusion', antialias: false }))
  const renderer = createRenderer({ world, canvas: document.createElement('canvas'), size: SIZE })
  const maps: Uint8Array[] = []
  for (const variant of variants) {
    addComponent(world, camera, set(AmbientOcclusion, { radius: 1, quality: 'medium', ...variant }))
    await renderer.ready()
    renderer.render(0)
    maps.push(Uint8Array.from(renderer.readPixels().data.filter((_, i) => i % 4 === 0)))
  }
  renderer.dispose()
  return maps
}

/** The same from real pictures at the camera's defaults: matt white under an even sky, with occlusion over without. It spoils the scene. */
async function realOpenness({ world, camera, sun }: BenchScene): Promise<Uint8Array> {
  const { Camera, AmbientOcclusion, Environment, Mesh, PointLight, SpotLight } = componentsOf(world)
  const plain = [false, true].map((doubleSided) => standardMaterial({ doubleSided, specular: 0, roughness: 1 }))
  for (const entity of query(world, [Mesh])) {
    const material = Mesh.material[entity]
    Mesh.visible[entity] &&= material?.alphaMode !== 'blend'
    Mesh.material[entity] = plain[Number(material?.doubleSided ?? false)]
  }
  removeEntity(world, sun)
  for (const Light of [PointLight, SpotLight, Environment])
    for (const entity of [...query(world, [Light])]) removeComponent(world, entity, Light)
  addComponent(world, addEntity(world), set(Environment, { map: uniformEnvironment([0.7, 0.7, 0.7]) }))
  addComponent(world, camera, set(Camera, { debugView: 'none', antialias: true, toneMapping: 'none' }))
  addComponent(world, camera, set(AmbientOcclusion, { radius: 1, quality: 'medium' }))
  const renderer = createRenderer({ world, canvas: document.createElement('canvas'), size: SIZE })
  await renderer.ready()
  const occluded = renderer.readPixels()
  removeComponent(world, camera, AmbientOcclusion)
  await renderer.ready()
  const { data } = visibilityIn(occluded, renderer.readPixels())
  renderer.dispose()
  return Uint8Array.from(data.filter((_, i) => i % 4 === 0))
}
