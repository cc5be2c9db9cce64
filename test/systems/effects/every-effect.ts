import { addComponent, addEntity, set } from 'bitecs'
import { box, componentsOf, createTexture, particlePresets, standardMaterial } from 'relievo'

/** One of each effect before a block. It needs no page. Returns the camera, and a function that plays half a second. */
export function addEveryEffect(world) {
  const components = componentsOf(world)
  function add(position, fields) {
    const entity = addEntity(world, set(components.Transform, { position }))
    for (const [name, values] of Object.entries(fields)) addComponent(world, entity, set(components[name], values))
    return entity
  }
  const texture = createTexture({ width: 2, height: 1, data: Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 200) })
  add([0, 0, -1], {
    Mesh: { geometry: box(), material: standardMaterial({ unlit: true, baseColor: [0.1, 0.1, 0.3] }) },
  })
  add([-0.6, 0.4, -0.3], { Sprite: { texture, softness: 0.5 } })
  add([0.8, -0.8, 1], { Particles: { ...particlePresets.fire, seed: 1 } })
  add([0, 1, 1.5], { Text: { value: 'Orc', size: 0.6, outline: 0.1 } })
  add([0, 0, -2], { Line: { points: [-2, -1, 0, 0, 0, 0, 2, 1, 2], width: 0.2, color: [0, 0.5, 1] } })
  add([0, 0, 0], { Text: { value: '42', size: 20 }, ScreenSpace: { anchor: [0.2, 0.85] } })
  const flier = add([-1, -0.5, 1], { Trail: { width: 0.15, lifetime: 2 } })
  async function play(renderer) {
    await renderer.ready()
    for (let i = 0; i < 3; i++) {
      components.Transform.x[flier] += 0.4
      renderer.render(1 / 6)
    }
    await renderer.ready()
    return renderer.readPixels()
  }
  return { camera: add([0, 0, 5], { Camera: {} }), play }
}
