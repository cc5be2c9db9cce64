// Ambient occlusion. Corners get less of the sky. An effect is on while its component is there: here, for two seconds
// in three.

import { addComponent, addEntity, removeComponent, removeEntity, set } from 'bitecs'
import { box, componentsOf } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, camera, sun }: Stage): Update {
  const { Transform, Mesh, AmbientOcclusion } = componentsOf(world)
  removeEntity(world, sun)
  const geometry = box()
  for (let i = 0; i < 40; i++) {
    const height = 0.9 + 0.7 * Math.sin(7 * i)
    const position = [0.7 * ((i % 8) - 3.5), height / 2, -0.7 * Math.floor(i / 8) + 1] as const
    addEntity(world, set(Transform, { position, scale: [0.6, height, 0.6] }), set(Mesh, { geometry }))
  }

  return (seconds) =>
    seconds % 3 < 2 ? addComponent(world, camera, AmbientOcclusion) : removeComponent(world, camera, AmbientOcclusion)
}
