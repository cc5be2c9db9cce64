// Glass. It bends, blurs and colours what is behind it, and tints its own shadow.

import { addEntity, set } from 'bitecs'
import { componentsOf, cylinder, sphere, standardMaterial } from 'relievo'
import type { Stage } from '../stage.ts'

export default function ({ world }: Stage): void {
  const { Transform, Mesh } = componentsOf(world)
  const clear = { transmission: 1, thickness: 1.4, roughness: 0 }
  const glasses = [
    clear,
    { ...clear, attenuationColor: [1, 0.45, 0.05], attenuationDistance: 1.5 },
    { ...clear, roughness: 0.35 },
  ] as const
  glasses.forEach((fields, i) => {
    const mesh = { geometry: sphere({ radius: 0.7 }), material: standardMaterial(fields) }
    addEntity(world, set(Transform, { position: [1.6 * (i - 1), 0.7, 1] }), set(Mesh, mesh))
  })
  const post = {
    geometry: cylinder({ radius: 0.1, height: 2 }),
    material: standardMaterial({ baseColor: [0.05, 0.2, 0.6] }),
  }
  for (let x = -3; x <= 3; x += 0.5) addEntity(world, set(Transform, { position: [x, 1, -1] }), set(Mesh, post))
}
