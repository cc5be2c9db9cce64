import { addComponent, addEntity, set, type World } from 'bitecs'
import { box, componentsOf, createTexture, cylinder, placeSun, plane, proceduralSky, sphere } from 'relievo'
import { standardMaterial, type Geometry, type Material, type StandardMaterial, type Vec3 } from 'relievo'

/** A tiled pool with steps, and on its edge a potion, a frosted pane and a glass ball. Returns the camera. */
export function buildPool(world: World, water: Material): number {
  const { Transform, Mesh, Camera, Environment, Shadow, AmbientOcclusion } = componentsOf(world)
  const add = (geometry: Geometry, material: Material, position: Vec3, scale: Vec3 = [1, 1, 1]): number =>
    addEntity(world, set(Transform, { position, scale }), set(Mesh, { geometry, material }))
  const block = box()
  const stone = standardMaterial({ baseColor: [0.62, 0.55, 0.45], roughness: 0.8 })

  add(plane({ width: 6, depth: 6 }), tiles(), [0, -1.4, 0])
  for (const side of [-1, 1]) {
    add(block, stone, [0, -0.75, side * 8], [26, 1.5, 10])
    add(block, stone, [side * 8, -0.75, 0], [10, 1.5, 6])
  }
  for (let step = 1; step <= 4; step++)
    add(block, stone, [-3 + 0.2 * step, -0.9 - 0.14 * step, 0], [0.4 * step, 1.6 - 0.28 * step, 6])
  add(cylinder({ radius: 0.25, height: 2.4 }), standardMaterial({ baseColor: [0.8, 0.25, 0.05] }), [1.2, -0.2, -0.6])
  add(plane({ width: 6, depth: 6 }), water, [0, -0.2, 0])

  const glass = { transmission: 1, roughness: 0.03 }
  const bottle = standardMaterial({ ...glass, baseColor: [0.85, 0.92, 0.9], doubleSided: true })
  const potion = standardMaterial({
    ...glass,
    ior: 1.35,
    thickness: 0.5,
    attenuationColor: [0.9, 0.02, 0.04],
    attenuationDistance: 0.4,
  })
  add(sphere({ radius: 0.3 }), bottle, [0.3, 0.3, 3.5])
  add(sphere({ radius: 0.27 }), potion, [0.3, 0.3, 3.5])
  add(cylinder({ radius: 0.07, height: 0.24 }), bottle, [0.3, 0.7, 3.5])
  add(
    cylinder({ radius: 0.06, height: 0.1 }),
    standardMaterial({ baseColor: [0.4, 0.22, 0.1], roughness: 1 }),
    [0.3, 0.83, 3.5],
  )
  add(sphere({ radius: 0.3 }), standardMaterial({ ...glass, thickness: 0.6, dispersion: 2 }), [-0.7, 0.3, 3.4])
  add(
    block,
    standardMaterial({ transmission: 1, roughness: 0.25, baseColor: [0.8, 1, 0.85] }),
    [1.45, 0.45, 3.2],
    [1, 0.9, 0.02],
  )

  const sky = addEntity(world, set(Environment, { map: proceduralSky({ sunDirection: [-4, 6, -1] }) }))
  const sun = addEntity(world)
  placeSun(world, sun, sky)
  addComponent(world, sun, Shadow)
  return addEntity(
    world,
    set(Transform, { position: [0.8, 1.7, 6], lookAt: [0.2, -0.3, 1.2] }),
    Camera,
    AmbientOcclusion,
  )
}

function tiles(): StandardMaterial {
  const data = new Uint8Array(16 * 16 * 4).map((_, i) => (i % 4 < 3 && (i % 64 < 4 || i < 64) ? 90 : 235))
  return standardMaterial({ baseColorTexture: createTexture({ width: 16, height: 16, data }, { scale: [14, 14] }) })
}
