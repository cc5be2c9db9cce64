// Shadows. There is no bias to tune and no frustum to fit. A light with a width softens them away from the caster.

import { addEntity, set, setComponent } from 'bitecs'
import { box, componentsOf, torusKnot } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, sun }: Stage): Update {
  const { Transform, Mesh, Shadow } = componentsOf(world)
  addEntity(world, set(Transform, { position: [0, 1.3, 0], scale: 1.7 }), set(Mesh, { geometry: torusKnot() }))
  const slat = box({ width: 0.1, height: 2, depth: 0.1 })
  for (let x = -3; x <= 3; x += 0.5)
    addEntity(world, set(Transform, { position: [x, 1, -1.5] }), set(Mesh, { geometry: slat }))
  setComponent(world, sun, Shadow, { softness: 0.03 })

  return (seconds) =>
    setComponent(world, sun, Transform, { position: [4 * Math.cos(seconds / 3), 3, -3], lookAt: [0, 0, 0] })
}
