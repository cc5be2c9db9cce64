// Particles. A fire and its smoke from presets, and a burst of sparks every second. None needs a texture.

import { addComponent, addEntity, removeEntity, set } from 'bitecs'
import { componentsOf, emitParticles, particlePresets } from 'relievo'
import type { Stage, Update } from '../stage.ts'

export default function ({ world, camera, sun, environment }: Stage): Update {
  const { Transform, Particles, PointLight, Environment, Bloom } = componentsOf(world)
  removeEntity(world, sun)
  Environment.intensity[environment] = 0.08
  addComponent(world, camera, Bloom)
  addEntity(world, set(Transform, { scale: 2 }), set(Particles, particlePresets.fire))
  addEntity(world, set(Transform, { position: [0, 1.2, 0] }), set(Particles, particlePresets.smoke))
  const sparks = addEntity(
    world,
    set(Transform, { position: [0, 0.6, 0] }),
    set(Particles, { ...particlePresets.sparks, rate: 0 }),
    set(PointLight, { color: [1, 0.5, 0.15], intensity: 8 }),
  )

  let bursts = 0
  return (seconds) => {
    for (; bursts < seconds; bursts++) emitParticles(world, sparks, 60)
  }
}
