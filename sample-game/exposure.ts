import { QueryFilterFlags, Ray } from '@dimforge/rapier3d-compat'
import { query } from 'bitecs'
import { vec3 } from 'gl-matrix'
import { componentsOf, worldMatrix, type Vec3 } from 'relievo'
import { Searchlight } from './components.ts'
import { BALL_RADIUS, type Game } from './game.ts'
import { add, distance, unit, xyz } from './maths.ts'

/** Points inside the ball from which rays leave. With several, a ball that is half in shadow is half lit. */
const PROBES: Vec3[] = [
  [0, 0, 0],
  [0.2, 0.15, 0.2],
  [-0.2, 0.15, -0.2],
  [0.2, -0.15, -0.2],
  [-0.2, -0.15, 0.2],
]

/** Points just above the floor under the ball. */
const FOOTPRINT = PROBES.map(([x, , z]): Vec3 => [x / 2, 0.03 - BALL_RADIUS, z / 2])

/**
 * The share of a ball at `centre` that the sun or a searchlight reaches, or of the floor under it if that is less.
 * A low sun lights a ball over the last metres of a shadow, but the player goes by the floor.
 */
export function exposureAt({ world, physics, level, run }: Game, centre: Vec3): number {
  const { SpotLight } = componentsOf(world)
  const isClear = (from: Vec3, direction: Vec3, metres: number): boolean =>
    !physics.castRay(new Ray(xyz(from), xyz(direction)), metres, true, QueryFilterFlags.EXCLUDE_DYNAMIC)

  const sun = level.sun(run.seconds)
  const beams = Array.from(query(world, [Searchlight]), (light) => {
    const m = worldMatrix(world, light)
    const [back, source]: Vec3[] = [
      [m[8], m[9], m[10]],
      [m[12], m[13], m[14]],
    ]
    return (probe: Vec3): boolean => {
      const [direction, metres] = [unit(add(source, probe, -1)), distance(source, probe)]
      const inCone = vec3.angle(direction, back) < SpotLight.innerAngle[light] && metres < SpotLight.range[light]
      return inCone && isClear(probe, direction, metres)
    }
  })
  const isLit = (probe: Vec3): boolean => (sun[1] > 0 && isClear(probe, sun, 200)) || beams.some((hits) => hits(probe))
  const shareLit = (points: Vec3[]): number =>
    points.filter((offset) => isLit(add(centre, offset))).length / points.length
  const onBall = shareLit(PROBES)
  return onBall && Math.min(onBall, shareLit(FOOTPRINT))
}
