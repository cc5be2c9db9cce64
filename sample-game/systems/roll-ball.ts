import { Wearing } from '../components.ts'
import { FINISHES } from '../finishes.ts'
import { BALL_RADIUS, STEP, type Game } from '../game.ts'
import { easing } from '../maths.ts'

/** Eases the ball's velocity towards the one that the player asks for, and spins it to match. */
export function rollBall({ ball, body, steering }: Game): void {
  const { topSpeed, grip } = FINISHES[Wearing.finish[ball]]
  const [velocity, share] = [body.linvel(), easing(STEP, 1 / grip)]
  const x = velocity.x + share * (steering[0] * topSpeed - velocity.x)
  const z = velocity.z + share * (steering[1] * topSpeed - velocity.z)
  body.setLinvel({ x, y: velocity.y, z }, true)
  body.setAngvel({ x: z / BALL_RADIUS, y: 0, z: -x / BALL_RADIUS }, true)
}
