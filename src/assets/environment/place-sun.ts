import { addComponent, hasComponent, type World } from 'bitecs'
import { componentsOf } from '../../components/tables.ts'

/**
 * Makes the entity `light` a `DirectionalLight` that stands in for the sun lifted out of the map on the entity
 * `environment`: its direction, colour and intensity, with the `Environment`'s rotation and intensity applied.
 * With no such sun the light goes out. Call it again whenever any of these change. The light should have no parent.
 */
export function placeSun(world: World, light: number, environment: number): void {
  const { DirectionalLight, Environment, Transform } = componentsOf(world)
  if (!hasComponent(world, environment, Environment)) {
    throw new Error(
      `placeSun: entity ${environment} has no Environment. The arguments are (world, light, environment).`,
    )
  }
  if (!hasComponent(world, light, DirectionalLight)) addComponent(world, light, DirectionalLight)
  const sun = Environment.map[environment]?.sun
  DirectionalLight.intensity[light] = sun ? sun.intensity * Environment.intensity[environment] : 0
  if (!sun) return
  DirectionalLight.color[light] = [sun.color[0], sun.color[1], sun.color[2]]

  // A turn about X by the elevation, then about Y by the heading, points +Z at the sun.
  const halfHeading = (Math.atan2(sun.direction[0], sun.direction[2]) + Environment.rotation[environment]) / 2
  const halfPitch = -Math.asin(Math.max(-1, Math.min(sun.direction[1], 1))) / 2
  Transform.qx[light] = Math.cos(halfHeading) * Math.sin(halfPitch)
  Transform.qy[light] = Math.sin(halfHeading) * Math.cos(halfPitch)
  Transform.qz[light] = -Math.sin(halfHeading) * Math.sin(halfPitch)
  Transform.qw[light] = Math.cos(halfHeading) * Math.cos(halfPitch)
}
