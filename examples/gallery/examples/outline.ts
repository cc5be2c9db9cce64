// Outlines. A line of even width around a model, which can show through walls.

import { addComponent, addEntity, set, setComponent } from 'bitecs'
import { box, componentsOf, standardMaterial, torusKnot } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Outline } = componentsOf(world)
  addEntity(world, set(Transform, { position: [1, 1, 1], scale: [1.6, 2, 0.3] }), set(Mesh, { geometry: box() }))
  const material = standardMaterial({ baseColor: [0.05, 0.2, 0.6] })
  const hero = addEntity(world, set(Mesh, { geometry: torusKnot({ radius: 0.6, tube: 0.2 }), material }))
  addComponent(world, hero, set(Outline, { color: [1, 0.6, 0.05], width: 3, throughWalls: true }))

  return (seconds) => setComponent(world, hero, Transform, { position: [1.5 * Math.sin(seconds), 1.1, -0.5] })
}
