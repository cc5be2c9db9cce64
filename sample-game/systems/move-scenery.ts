import { addComponent, query, set } from 'bitecs'
import { componentsOf } from 'relievo'
import { Motion } from '../components.ts'
import type { Game } from '../game.ts'

/** Poses the mills, ferries and searchlights as they are at a time of the run. */
export function moveScenery({ world, run }: Game, seconds = run.seconds): void {
  const { Transform } = componentsOf(world)
  const { x, y, z, qx, qy, qz, qw } = Transform
  for (const e of query(world, [Motion])) {
    addComponent(world, e, set(Transform, Motion.pose[e](seconds)))
    Motion.body[e]?.setNextKinematicTranslation({ x: x[e], y: y[e], z: z[e] })
    Motion.body[e]?.setNextKinematicRotation({ x: qx[e], y: qy[e], z: qz[e], w: qw[e] })
  }
}
