import { addComponent, addEntity, createWorld, set, type World } from 'bitecs'
import { componentsOf, type CameraFields, type EnvironmentMap } from 'relievo'

export const HDR_FILES = ['venice_sunset_1k', 'spruit_sunrise_1k_HDR', 'st_fagans_interior_1k', 'dikhololo_night_1k']

export interface LitScene {
  world: World
  camera: number
  environment: number
}

export async function bytesOf(name: string): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await (await fetch(`/data/env/${name}.hdr`)).arrayBuffer())
}

/** A camera at +Z without anti-aliasing or tone mapping, and an environment that is not shown. */
export function litScene(map: EnvironmentMap | null, lens: Partial<CameraFields> = {}): LitScene {
  const world = createWorld()
  const { Transform, Camera, Environment } = componentsOf(world)
  const [camera, environment] = [addEntity(world), addEntity(world)]
  addComponent(world, camera, set(Transform, { position: [0, 0, 3] }))
  addComponent(world, camera, set(Camera, { antialias: false, toneMapping: 'none', ...lens }))
  addComponent(world, environment, set(Environment, { map, background: false }))
  return { world, camera, environment }
}
