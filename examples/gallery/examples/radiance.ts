// Radiance materials. Any BRDF, lit by the whole sky: car paint, velvet and gold.

import { addEntity, set } from 'bitecs'
import { carPaintBrdf, componentsOf, ggxBrdf, radianceMaterial, torusKnot, velvetBrdf } from 'relievo'
import type { Stage } from '../stage.ts'

export default function ({ world }: Stage): void {
  const { Transform, Mesh } = componentsOf(world)
  const geometry = torusKnot({ radius: 0.5, tube: 0.18, sides: 16 })
  const gold = ggxBrdf({ baseColor: [1, 0.77, 0.34], metallic: 1, roughness: 0.3 })
  for (const [i, brdf] of [carPaintBrdf(), velvetBrdf(), gold].entries()) {
    const material = radianceMaterial({ brdf })
    addEntity(world, set(Transform, { position: [1.9 * (i - 1), 1, 0] }), set(Mesh, { geometry, material }))
  }
}
