// Many entities. These 2,500 share a geometry and a material, so they are one draw call. Moving them is an array
// write.

import { addEntity, set, setComponent } from 'bitecs'
import { box, componentsOf, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, camera }: Stage): Update {
  const { Transform, Mesh } = componentsOf(world)
  const geometry = box({ width: 0.16, height: 0.6, depth: 0.16 })
  const material = standardMaterial({ baseColor: [0.05, 0.35, 0.5], roughness: 0.4 })
  const cubes = Array.from({ length: 2500 }, (_, i) =>
    addEntity(
      world,
      set(Transform, { position: [(i % 50) / 5 - 5, 0, Math.floor(i / 50) / 5 - 5] }),
      set(Mesh, { geometry, material }),
    ),
  )
  setComponent(world, camera, Transform, { position: [5, 6, 8], lookAt: [0, 0, 0] })

  const { x, y, z } = Transform
  return (seconds) => {
    for (const cube of cubes) y[cube] = 0.3 * Math.sin(2.5 * Math.hypot(x[cube], z[cube]) - 3 * seconds) + 0.2
  }
}
