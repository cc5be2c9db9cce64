import { addComponent, addEntity, createWorld, set } from 'bitecs'
import { box, componentsOf, createRenderer, plane, proceduralSky, standardMaterial } from 'relievo'

const world = createWorld()
const { Transform, Mesh, Camera, DirectionalLight, Shadow, Environment, AmbientOcclusion } = componentsOf(world)
const renderer = createRenderer({ world, canvas: document.querySelector('canvas') as HTMLCanvasElement })

const crate = addEntity(
  world,
  set(Mesh, { geometry: box(), material: standardMaterial({ baseColor: [0.8, 0.2, 0.1] }) }),
)
addEntity(world, set(Mesh, { geometry: plane({ width: 8, depth: 8 }) }))
addEntity(world, set(Environment, { map: proceduralSky() }))
addEntity(world, set(Transform, { position: [0, 2, 6], lookAt: [0, 0.5, 0] }), Camera, AmbientOcclusion)

const sun = addEntity(world, set(Transform, { position: [4, 8, 2], lookAt: [0, 0, 0] }))
addComponent(world, sun, set(DirectionalLight, { intensity: 3 }))
addComponent(world, sun, Shadow) // there is no bias to tune

let last = performance.now()
requestAnimationFrame(function frame(now) {
  Transform.y[crate] = 0.5 + Math.abs(Math.sin(now / 500)) // a plain array write
  renderer.render((now - last) / 1000)
  last = now
  requestAnimationFrame(frame)
})
