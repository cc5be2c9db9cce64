// Materials. glTF's material, from polished to rough: metal above, and clear-coated paint below.

import { addEntity, set } from 'bitecs'
import { componentsOf, sphere, standardMaterial } from 'relievo'
import type { Stage } from '../stage.ts'

export default function ({ world }: Stage): void {
  const { Transform, Mesh } = componentsOf(world)
  const geometry = sphere({ radius: 0.45 })
  for (let i = 0; i < 5; i++) {
    const roughness = 0.05 + 0.2 * i
    const gold = standardMaterial({ baseColor: [1, 0.77, 0.34], metallic: 1, roughness })
    const paint = standardMaterial({ baseColor: [0.5, 0.02, 0.03], clearcoat: 1 - i / 4, roughness })
    addEntity(world, set(Transform, { position: [i - 2, 1.5, 0] }), set(Mesh, { geometry, material: gold }))
    addEntity(world, set(Transform, { position: [i - 2, 0.45, 0] }), set(Mesh, { geometry, material: paint }))
  }
}
