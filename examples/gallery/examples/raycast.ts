// Ray casts. raycast finds the nearest mesh along a ray, on the CPU. It needs no renderer, so a server can use it too.

import { addEntity, set, setComponent } from 'bitecs'
import { componentsOf, raycast, torusKnot } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Line } = componentsOf(world)
  addEntity(world, set(Transform, { position: [0.5, 1.1, -0.5], scale: 1.5 }), set(Mesh, { geometry: torusKnot() }))
  const beam = addEntity(world, set(Line, { width: 0.03, color: [4, 0.05, 0.05] }))
  const normal = addEntity(world, set(Line, { width: 0.03, color: [0.05, 0.3, 2] }))

  return (seconds) => {
    const from = [-2, 2.5, 1.5] as const
    const hit = raycast(world, from, [2.5 + Math.sin(seconds), -1.4 + 0.5 * Math.sin(1.7 * seconds), -2])
    if (!hit) return
    Line.points[beam] = [from, hit.position]
    setComponent(world, normal, Transform, { position: hit.position, scale: 0.5 })
    Line.points[normal] = [[0, 0, 0], hit.normal]
  }
}
