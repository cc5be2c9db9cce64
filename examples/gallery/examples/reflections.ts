// Reflections. With this on the camera, smooth surfaces show the scene and not only the sky.

import { addComponent, addEntity, set, setComponent } from 'bitecs'
import { box, componentsOf, sphere, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, camera, floor }: Stage): Update {
  const { Transform, Mesh, Reflections } = componentsOf(world)
  addComponent(world, camera, Reflections)
  Mesh.material[floor] = standardMaterial({ baseColor: [0.3, 0.3, 0.32], metallic: 1, roughness: 0.05 })
  const chrome = standardMaterial({ metallic: 1, roughness: 0.03 })
  addEntity(
    world,
    set(Transform, { position: [0, 0.8, -0.5] }),
    set(Mesh, { geometry: sphere({ radius: 0.8 }), material: chrome }),
  )
  const material = standardMaterial({ baseColor: [0.9, 0.25, 0.03] })
  const crate = addEntity(world, set(Mesh, { geometry: box({ width: 0.7, depth: 0.7 }), material }))

  return (seconds) =>
    setComponent(world, crate, Transform, {
      position: [1.8 * Math.cos(seconds / 2), 0.5, 1.8 * Math.sin(seconds / 2) - 0.5],
    })
}
