// Lines and trails. A Line joins given points, and a Trail follows its entity.

import { addEntity, set, setComponent } from 'bitecs'
import { componentsOf, sphere } from 'relievo'
import type { Stage, Update } from '../stage.ts'

const path = (t: number): [number, number, number] => [2 * Math.sin(t), 1.3 + 0.8 * Math.sin(2 * t), Math.cos(t)]

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Line, Trail } = componentsOf(world)
  const points = Array.from({ length: 80 }, (_, i) => path((2 * Math.PI * i) / 80))
  addEntity(world, set(Line, { points, closed: true, width: 2, widthUnit: 'pixels', color: [0.05, 0.1, 0.3] }))
  const comet = addEntity(
    world,
    set(Mesh, { geometry: sphere({ radius: 0.15 }) }),
    set(Trail, { lifetime: 1.2, width: [0.25, 0], color: [2, 0.5, 0.05], order: 1 }),
  )

  return (seconds) => setComponent(world, comet, Transform, { position: path(2 * seconds) })
}
