import { addComponent, removeComponent, set } from 'bitecs'
import { componentsOf, createRenderer, uniformEnvironment, type Pixels } from 'relievo'
import { sideBySide } from '../harness/index.ts'
import type { BenchScene } from '../scenes/scene.ts'

/** The part of a 640 × 360 picture that the manual shows. */
const DETAIL = { x: 60, y: 25, width: 400, height: 240 }

export function isInDetail(x: number, y: number): boolean {
  return x >= DETAIL.x && x < DETAIL.x + DETAIL.width && y >= DETAIL.y && y < DETAIL.y + DETAIL.height
}

export function detailOf({ width, data }: Pixels): Pixels {
  const kept = data.filter((_, i) => isInDetail((i >> 2) % width, Math.floor((i >> 2) / width)))
  return { width: DETAIL.width, height: DETAIL.height, data: kept }
}

/** A corner of the scene under an even sky: without occlusion, with it, and with bounce. */
export async function litPicture({ world, camera, sun }: BenchScene): Promise<Pixels> {
  const { Transform, AmbientOcclusion, DirectionalLight, Environment } = componentsOf(world)
  removeComponent(world, sun, DirectionalLight)
  addComponent(world, sun, set(Environment, { map: uniformEnvironment([1.5, 1.5, 1.5]) }))
  addComponent(world, camera, set(Transform, { position: [-1.5, 4, 2.5], lookAt: [-6, 0.8, -4] }))
  const renderer = createRenderer({ world, canvas: document.createElement('canvas'), size: [400, 300] })
  const pictures: Record<string, Pixels> = {}
  for (const [caption, fields] of Object.entries({
    Without: null,
    'With occlusion': {},
    'With bounce': { bounce: true },
  })) {
    if (fields) addComponent(world, camera, set(AmbientOcclusion, fields))
    await renderer.ready()
    pictures[caption] = renderer.readPixels()
  }
  renderer.dispose()
  return sideBySide(pictures)
}
