import { addEntity, createWorld, set, type World } from 'bitecs'
import { componentsOf, createRenderer, createTexture, type Renderer, type Texture } from 'relievo'

/** A soft white dot, `side` texels across. */
export function dotTexture(side = 32): Texture {
  const data = new Uint8Array(4 * side * side).fill(255)
  for (let i = 0; i < side * side; i++) {
    const distance = Math.hypot(((i % side) + 0.5) / side - 0.5, (Math.floor(i / side) + 0.5) / side - 0.5)
    data[4 * i + 3] = 255 * Math.max(1 - 2 * distance, 0)
  }
  return createTexture({ width: side, height: side, data })
}

/** An empty world whose camera sees about 16 × 9 m at the origin. */
export function emptyStage(size: [number, number]): { world: World; canvas: HTMLCanvasElement; renderer: Renderer } {
  const world = createWorld()
  const { Transform, Camera } = componentsOf(world)
  addEntity(world, set(Transform, { position: [0, 0, 12] }), Camera)
  const canvas = document.createElement('canvas')
  return { world, canvas, renderer: createRenderer({ world, canvas, size }) }
}

/** The i-th of many places that are spread evenly through that view. */
export function scattered(i: number): [number, number, number] {
  return [14 * (((i * 0.819173) % 1) - 0.5), 8 * (((i * 0.671044) % 1) - 0.5), 2 * (((i * 0.5497) % 1) - 0.5)]
}
