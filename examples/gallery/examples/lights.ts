// Lights and bloom. A pixel pays only for the lights that reach it, so short ranges make many lights cheap.

import { addComponent, addEntity, removeEntity, set, setComponent } from 'bitecs'
import { componentsOf, sphere, standardMaterial, torusKnot } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, camera, sun, environment }: Stage): Update {
  const { Transform, Mesh, PointLight, Bloom } = componentsOf(world)
  for (const daylight of [sun, environment]) removeEntity(world, daylight)
  addComponent(world, camera, Bloom)
  addEntity(world, set(Transform, { position: [0, 1.1, 0], scale: 1.5 }), set(Mesh, { geometry: torusKnot() }))

  const geometry = sphere({ radius: 0.04, segments: 8 })
  const lamps = Array.from({ length: 24 }, (_, i) => {
    const color = [0.55 + 0.45 * Math.cos(i), 0.55 + 0.45 * Math.cos(i + 2), 0.55 + 0.45 * Math.cos(i + 4)] as const
    const material = standardMaterial({ emissive: [12 * color[0], 12 * color[1], 12 * color[2]] })
    return addEntity(world, set(PointLight, { color, intensity: 1.2, range: 2.5 }), set(Mesh, { geometry, material }))
  })

  return (seconds) =>
    lamps.forEach((lamp, i) => {
      const [angle, radius] = [2.4 * i + seconds / 2, 1.3 + i / 12]
      setComponent(world, lamp, Transform, {
        position: [radius * Math.cos(angle), 0.3 + (i % 3) / 2, radius * Math.sin(angle)],
      })
    })
}
