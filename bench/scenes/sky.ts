import { addComponent, addEntity, set, type World } from 'bitecs'
import { componentsOf, createEnvironment, type Color } from 'relievo'

const [ZENITH, HORIZON, GROUND]: Color[] = [
  [0.14, 0.27, 0.6],
  [0.6, 0.66, 0.72],
  [0.16, 0.14, 0.12],
]

/** Adds a sunless sky that needs no file, and that every peer can be given too. Returns its entity. */
export function addSky({ world }: { world: World }): number {
  const [width, height] = [256, 128]
  const data = new Float32Array(width * height * 3).map((_, i) => {
    const up = Math.cos((Math.PI * (Math.floor(i / 3 / width) + 0.5)) / height)
    const far = (up > 0 ? ZENITH : GROUND)[i % 3]
    return far + (HORIZON[i % 3] - far) * Math.exp(-4 * Math.abs(up))
  })
  const entity = addEntity(world)
  addComponent(world, entity, set(componentsOf(world).Environment, { map: createEnvironment({ width, height, data }) }))
  return entity
}
