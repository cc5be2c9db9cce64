import { addEntity, set, type World } from 'bitecs'
import { componentsOf, plane, proceduralSky, standardMaterial, type Renderer } from 'relievo'

export interface Stage {
  world: World
  renderer: Renderer
  camera: number
  sun: number
  environment: number
  floor: number
}

/** What an example may return, to be called before each frame. */
export type Update = (seconds: number) => void

export function createStage(renderer: Renderer): Stage {
  const { world } = renderer
  const { Transform, Mesh, Camera, DirectionalLight, Shadow, Environment } = componentsOf(world)
  const material = standardMaterial({ baseColor: [0.42, 0.39, 0.35], roughness: 0.9 })
  return {
    world,
    renderer,
    camera: addEntity(world, set(Transform, { position: [0, 2.2, 6], lookAt: [0, 0.8, 0] }), Camera),
    sun: addEntity(
      world,
      set(Transform, { position: [5, 6, 3], lookAt: [0, 0, 0] }),
      set(DirectionalLight, { intensity: 3 }),
      set(Shadow, { distance: 40 }),
    ),
    environment: addEntity(world, set(Environment, { map: proceduralSky({ sunDirection: [5, 6, 3] }) })),
    floor: addEntity(world, set(Mesh, { geometry: plane({ width: 400, depth: 400 }), material })),
  }
}
