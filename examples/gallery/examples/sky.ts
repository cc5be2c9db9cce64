// Sky and sun. A procedural sky lights the scene, and placeSun matches a light to its sun as the day goes by.

import { addEntity, set, setComponent } from 'bitecs'
import { componentsOf, placeSun, proceduralSky, sphere, standardMaterial, updateSky } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, camera, sun, environment }: Stage): Update {
  const { Transform, Mesh, Environment } = componentsOf(world)
  const sky = proceduralSky({ clouds: 0.4 })
  Environment.map[environment] = sky
  const material = standardMaterial({ metallic: 1, roughness: 0.05 })
  addEntity(world, set(Transform, { position: [0, 1, 0] }), set(Mesh, { geometry: sphere({ radius: 1 }), material }))
  setComponent(world, camera, Transform, { position: [0, 1, 6], lookAt: [0, 1.8, 0] })

  return (seconds) => {
    updateSky(sky, { sunDirection: [0.6, 0.3 - 0.27 * Math.sin(seconds / 3), -1], cloudDrift: seconds / 40 })
    placeSun(world, sun, environment)
  }
}
