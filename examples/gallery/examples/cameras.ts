// Several cameras. A second camera draws a map in a corner. With a target, it would draw to a texture.

import { addEntity, set, setComponent } from 'bitecs'
import { box, componentsOf, cylinder, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Camera } = componentsOf(world)
  const material = standardMaterial({ baseColor: [0.8, 0.2, 0.05] })
  const rover = addEntity(world, set(Mesh, { geometry: box(), material }))
  addEntity(world, set(Transform, { position: [0, 1, 0] }), set(Mesh, { geometry: cylinder({ height: 2 }) }))
  addEntity(
    world,
    set(Transform, { position: [0, 10, 0.01], lookAt: [0, 0, 0] }),
    set(Camera, { projection: 'orthographic', height: 6, viewport: [0.7, 0.03, 0.28, 0.36], order: 1 }),
  )

  return (seconds) =>
    setComponent(world, rover, Transform, {
      position: [2 * Math.cos(seconds), 0.5, 2 * Math.sin(seconds)],
      lookAt: [0, 0.5, 0],
    })
}
