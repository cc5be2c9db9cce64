import { addComponent, addEntity, set, type World } from 'bitecs'
import { componentsOf, proceduralSky, type EnvironmentMap, type Vec3 } from 'relievo'
import { MATERIALS } from './art/materials.ts'
import type { Mood } from './level.ts'
import { createRing, type Ring } from './systems/ring-ball.ts'
import { createEmitters, type Emitters } from './systems/throw-sparks.ts'

/** What outlasts a level: the camera, the sun, the sky and the ball's effects. */
export interface Stage {
  readonly world: World
  readonly camera: number
  readonly sun: number
  readonly fill: number
  readonly environment: number
  readonly sky: EnvironmentMap
  readonly ring: Ring
  readonly emitters: Emitters
  /** Seconds that the page has been drawing, for whatever moves outside the rules. */
  seconds: number
  /** Where the camera is and what it looks at. Both ease towards where they should be. */
  eye: Vec3
  focus: Vec3
  /** Whether the ball is lit through radiance maps. */
  radianceMaps: boolean
}

export function createStage(world: World): Stage {
  const { Transform, Camera, DirectionalLight, Environment } = componentsOf(world)
  const [camera, sun, fill, environment] = Array.from({ length: 4 }, () => addEntity(world))
  const sky = proceduralSky({ groundColor: [0.3, 0.27, 0.2] })
  addComponent(world, camera, set(Camera, { near: 0.3, far: 2500 }))
  addComponent(world, sun, DirectionalLight)
  addComponent(world, fill, set(Transform, { position: [0.4, 1, 0.7], lookAt: [0, 0, 0] }))
  addComponent(world, environment, set(Environment, { map: sky }))
  return {
    world,
    camera,
    sun,
    fill,
    environment,
    sky,
    ring: createRing(world),
    emitters: createEmitters(world),
    seconds: 0,
    eye: [0, 0, 1],
    focus: [0, 0, 0],
    radianceMaps: true,
  }
}

export function setMood({ world, camera, sun, fill, environment }: Stage, mood: Mood): void {
  const { DirectionalLight, Environment, Fog } = componentsOf(world)
  addComponent(world, camera, set(Fog, { ...mood.fog, start: 20 }))
  addComponent(world, sun, set(DirectionalLight, mood.keyLight))
  addComponent(world, fill, set(DirectionalLight, mood.fillLight))
  addComponent(world, environment, set(Environment, { intensity: mood.skyLight }))
  Object.assign(MATERIALS.sea, mood.sea)
}
