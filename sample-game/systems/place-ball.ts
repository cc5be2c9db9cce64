import { addComponent, set } from 'bitecs'
import { componentsOf, type Vec3 } from 'relievo'
import { STEP, type Game, type Run } from '../game.ts'
import { mix } from '../maths.ts'

/** Where the ball is drawn: between where the last two steps left it. */
export function drawnPosition({ previous, position, leftover }: Run): Vec3 {
  return mix(previous, position, leftover / STEP)
}

export function placeBall({ world, ball, body, run }: Game): void {
  const { Transform, Mesh } = componentsOf(world)
  const { x, y, z, w } = body.rotation()
  addComponent(world, ball, set(Transform, { position: drawnPosition(run), rotation: [x, y, z, w] }))
  Mesh.visible[ball] = run.outcome === 'rolling'
}
