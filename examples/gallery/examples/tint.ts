// Tint. It colours, flashes and fades single entities, which still share one material. A fading model shows only its
// outer surface.

import { addEntity, set } from 'bitecs'
import { componentsOf, standardMaterial, torusKnot } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world }: Stage): Update {
  const { Transform, Mesh, Tint } = componentsOf(world)
  const mesh = { geometry: torusKnot({ radius: 0.5, tube: 0.18 }), material: standardMaterial({ roughness: 0.4 }) }
  const colors = [
    [0.1, 0.5, 0.1],
    [0.1, 0.2, 0.7],
    [0.8, 0.5, 0.05],
  ] as const
  const [, hit, ghost] = colors.map((color, i) =>
    addEntity(world, set(Transform, { position: [1.9 * (i - 1), 1, 0] }), set(Mesh, mesh), set(Tint, { color })),
  )

  return (seconds) => {
    Tint.emissive[hit] = [2 * (1 - (seconds % 1)) ** 4, 0, 0]
    Tint.opacity[ghost] = 0.5 + 0.45 * Math.sin(1.5 * seconds)
  }
}
