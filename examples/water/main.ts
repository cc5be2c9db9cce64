import { addComponent, createWorld, set } from 'bitecs'
import { componentsOf, createRenderer } from 'relievo'
import { buildPool } from './scene.ts'
import { waterMaterial } from './water.ts'

const world = createWorld()
const { Transform } = componentsOf(world)
const renderer = createRenderer({ world, canvas: document.querySelector('canvas') as HTMLCanvasElement })
const water = waterMaterial()
const camera = buildPool(world, water)
await renderer.ready()

let last = performance.now()
requestAnimationFrame(function frame(now) {
  if (water.shader) water.shader.uniforms.time = now / 1000
  addComponent(
    world,
    camera,
    set(Transform, { position: [0.8 + Math.sin(now / 5000), 1.7, 6], lookAt: [0.2, -0.3, 1.2] }),
  )
  renderer.render((now - last) / 1000)
  last = now
  requestAnimationFrame(frame)
})
