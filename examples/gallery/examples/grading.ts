// Grading, fog and a vignette. Each is a component on the camera.

import { addComponent, addEntity, set } from 'bitecs'
import { componentsOf, cylinder, standardMaterial } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, camera }: Stage): Update {
  const { Transform, Mesh, ColorGrading, Fog, Vignette } = componentsOf(world)
  const tree = {
    geometry: cylinder({ radius: 0.7, topRadius: 0, height: 3 }),
    material: standardMaterial({ baseColor: [0.03, 0.2, 0.06] }),
  }
  for (let i = 0; i < 60; i++)
    addEntity(world, set(Transform, { position: [(3 + i / 4) * Math.sin(2.4 * i), 1.5, -i / 2] }), set(Mesh, tree))
  addComponent(world, camera, set(Fog, { density: 0.05, start: 5 }))
  addComponent(world, camera, set(ColorGrading, { contrast: 1.15 }))
  addComponent(world, camera, Vignette)

  return (seconds) => void (ColorGrading.temperature[camera] = 0.7 * Math.cos(seconds / 2))
}
