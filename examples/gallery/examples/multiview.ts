// Views for a 3D display. Twelve views in a quilt, most of them made from the few that are drawn. Another display
// interlaces them.

import { addComponent, addEntity, set } from 'bitecs'
import { box, componentsOf, quilt, standardMaterial, torusKnot } from 'relievo'
import type { Stage } from '../stage.ts'

export default function ({ world, camera }: Stage): void {
  const { Transform, Mesh, Multiview } = componentsOf(world)
  const material = standardMaterial({ baseColor: [0.7, 0.1, 0.05], roughness: 0.4 })
  addEntity(
    world,
    set(Transform, { position: [0, 1.2, 1], scale: 1.6 }),
    set(Mesh, { geometry: torusKnot(), material }),
  )
  addEntity(world, set(Transform, { position: [0, 1.5, -2], scale: [1, 3, 1] }), set(Mesh, { geometry: box() }))
  const display = quilt({ columns: 4, rows: 3 })
  addComponent(world, camera, set(Multiview, { display, views: 12, viewCone: 0.6, focusDistance: 6 }))
}
