import { addComponent, addEntity, createWorld, set, type World } from 'bitecs'
import { box, componentsOf, createGeometry, standardMaterial, uniformEnvironment } from 'relievo'
import type { Geometry, Pixels, Vec3 } from 'relievo'
import { loadGltf, spawnGltf } from 'relievo/gltf'
import { quat, vec3 } from 'gl-matrix'
import { rmse } from '../harness/index.ts'
import { addMesh } from '../scenes/scene.ts'
import { OWN_SCENES } from './own-scenes.ts'
import type { Block, TracedScene, TracedView } from './traced-scene.ts'

const VOLUMES: Record<string, TracedScene['volume']> = {
  room: { centre: [0, 1.4, 0], size: [6, 2.8, 5], spacing: 0.5 },
  'two-rooms': { centre: [0, 1.3, 0], size: [8, 2.6, 4], spacing: 0.5 },
  arcade: { centre: [0, 4, 0], size: [28, 8, 14] },
  dungeon: { centre: [0, 2, 0], size: [11, 4, 7], spacing: 0.5 },
  gallery: { centre: [0, 1.75, 0], size: [8, 3.5, 8], spacing: 0.5 },
  open: { centre: [0, 1, 0], size: [10, 2, 10] },
}

export interface Staged {
  readonly world: World
  readonly camera: number
  readonly sun: number
  readonly spec: TracedScene
  /** Points the camera, and gives the path-traced picture of that view. */
  aim(view: TracedView): Promise<Pixels>
}

/** A path-traced scene as a world, at default settings. `copies` repeats its models to either side. */
export async function stageScene(name: string, data = '/data/', copies = 1): Promise<Staged> {
  const folder = `${data}path-traced/`
  const spec = OWN_SCENES[name] ?? { ...(await (await fetch(`${folder}${name}.json`)).json()), volume: VOLUMES[name] }
  const world = createWorld()
  const C = componentsOf(world)
  for (const { file, position = [0, 0, 0], degrees = 0 } of spec.models ?? []) {
    const model = await loadGltf(new URL(folder + file, location.href).href)
    for (let i = 0; i < copies ** 2; i++) {
      const [x, z] = [i % copies, Math.floor(i / copies)].map((step) => step - Math.floor(copies / 2))
      const moved = [position[0] + x * spec.volume.size[0], position[1], position[2] + z * spec.volume.size[2]]
      const rotation = quat.fromEuler([], 0, degrees, 0)
      addComponent(world, spawnGltf(world, model), set(C.Transform, { position: moved, rotation }))
    }
  }
  for (const block of spec.blocks ?? []) addBlock(world, block, spec.degrees ?? 0)

  const [camera, sun] = [addEntity(world), addEntity(world)]
  addComponent(world, addEntity(world), set(C.Environment, { map: uniformEnvironment(spec.sky) }))
  addComponent(world, sun, set(C.Transform, { position: spec.sun.towards, lookAt: [0, 0, 0] }))
  addComponent(world, sun, set(C.DirectionalLight, { color: spec.sun.color, intensity: spec.sun.intensity }))
  addComponent(world, sun, C.Shadow)
  for (const { position, color, intensity } of spec.lamps ?? []) {
    const lamp = addEntity(world)
    addComponent(world, lamp, set(C.Transform, { position }))
    addComponent(world, lamp, set(C.PointLight, { color, intensity }))
    addComponent(world, lamp, C.Shadow)
  }
  const aim = ({ name: view, position, lookAt, fovYDegrees, exposure }: TracedView): Promise<Pixels> => {
    addComponent(world, camera, set(C.Transform, { position, lookAt }))
    addComponent(world, camera, set(C.Camera, { fovY: (fovYDegrees * Math.PI) / 180, exposure }))
    const file = `${name}-${view}.png`
    return loadPixels(
      name in OWN_SCENES ? new URL(`./truths/${name}-${view}.png`, import.meta.url).href : folder + file,
    )
  }
  return { world, camera, sun, spec, aim }
}

function addBlock(
  world: World,
  { position, size, color, tilt = 0, emissive = [0, 0, 0] }: Block,
  degrees: number,
): void {
  const turn = quat.fromEuler([], 0, degrees, 0)
  const flat = size.indexOf(0)
  const material = standardMaterial({ baseColor: color, emissive, roughness: 1, specular: 0, doubleSided: flat >= 0 })
  addMesh(
    world,
    { geometry: flat < 0 ? box() : sheet(flat), material },
    {
      position: vec3.transformQuat([], position, turn) as unknown as Vec3,
      rotation: quat.rotateZ([], turn, (tilt * Math.PI) / 180) as unknown as [number, number, number, number],
      scale: [size[0] || 1, size[1] || 1, size[2] || 1],
    },
  )
}

/** A unit square that faces along an axis. */
function sheet(axis: number): Geometry {
  const corner = (k: number): number[] => [0, 1, 2].map((i) => [0, (k & 1) - 0.5, (k >> 1) - 0.5][(i + 3 - axis) % 3])
  return createGeometry({ positions: [0, 1, 3, 0, 3, 2].flatMap(corner) })
}

async function loadPixels(url: string): Promise<Pixels> {
  const image = await createImageBitmap(await (await fetch(url)).blob(), { colorSpaceConversion: 'none' })
  const context = new OffscreenCanvas(image.width, image.height).getContext('2d') as OffscreenCanvasRenderingContext2D
  context.drawImage(image, 0, 0)
  return context.getImageData(0, 0, image.width, image.height)
}

/** The RMSE in 8-bit levels over red, green and blue, after averaging blocks of 2 × 2 pixels. */
export function levelsApart(a: Pixels, b: Pixels): number {
  const blocks = ({ width, height, data }: Pixels): Float64Array => {
    const sums = new Float64Array((width * height * 3) / 4)
    for (let i = 0; i < width * height; i++) {
      const block = (Math.floor(i / width) >> 1) * (width / 2) + ((i % width) >> 1)
      for (let c = 0; c < 3; c++) sums[block * 3 + c] += data[i * 4 + c] / 4
    }
    return sums
  }
  return rmse(blocks(a), blocks(b))
}
