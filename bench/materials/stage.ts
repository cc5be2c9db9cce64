import { addComponent, addEntity, createWorld, set, type World } from 'bitecs'
import {
  componentsOf,
  createRenderer,
  sphere,
  type EnvironmentMap,
  type Material,
  type Pixels,
  type Renderer,
} from 'relievo'
import type { BallView } from '../../test/reference/ball-view.ts'
import { addMesh } from '../scenes/scene.ts'

/** Balls under an environment, and a renderer for them. */
export class Stage {
  readonly world: World = createWorld()
  readonly canvas = document.createElement('canvas')
  readonly camera = addEntity(this.world)
  readonly balls: number[]
  readonly renderer: Renderer
  readonly sky = addEntity(this.world)

  constructor(size: BallView['size'], count: number, segments = 192) {
    const { world, canvas } = this
    const geometry = sphere({ radius: 1, segments })
    this.balls = Array.from({ length: count }, () => addMesh(world, { geometry }))
    addComponent(world, this.camera, componentsOf(world).Camera)
    const onError = (error: Error): void => console.error(error.message)
    this.renderer = createRenderer({ world, canvas, size: [size[0], size[1]], onError })
  }

  light(map: EnvironmentMap, background = false): void {
    addComponent(this.world, this.sky, set(componentsOf(this.world).Environment, { map, background }))
  }

  /** Each ball takes the next of `materials`, and those without a place in the view are hidden. */
  arrange({ eye, centres, radius }: BallView, ...materials: Material[]): void {
    const { world } = this
    const { Transform, Mesh } = componentsOf(world)
    addComponent(world, this.camera, set(Transform, { position: eye, lookAt: [0, 0, 0] }))
    this.balls.forEach((ball, i) => {
      addComponent(world, ball, set(Transform, { position: centres[i] ?? centres[0], scale: [radius, radius, radius] }))
      addComponent(world, ball, set(Mesh, { material: materials[i % materials.length], visible: i < centres.length }))
    })
  }

  async shoot(): Promise<Pixels> {
    await this.renderer.ready()
    return this.renderer.readPixels()
  }
}
