import { addComponent, hasComponent, removeComponent, set } from 'bitecs'
import { componentsOf } from 'relievo'
import { PALETTE } from '../art/palette.ts'
import type { Game } from '../game.ts'
import { distance, mix, times } from '../maths.ts'
import { drawnPosition } from './place-ball.ts'

/** The ball's wake, which warms with it. It runs before the ball is placed, so that it can tell a jump from a roll. */
export function trailBall({ world, ball, run }: Game): void {
  const { Transform, Trail } = componentsOf(world)
  const hasJumped = distance([Transform.x[ball], Transform.y[ball], Transform.z[ball]], drawnPosition(run)) > 1.5
  if (hasJumped) return removeComponent(world, ball, Trail)
  if (!hasComponent(world, ball, Trail)) addComponent(world, ball, set(Trail, { lifetime: 0.45, width: [0.4, 0] }))
  Trail.color[ball] = [...mix(PALETTE.gem, times(PALETTE.ember, 3), Math.min(2 * run.heat, 1)), 0.3]
}
