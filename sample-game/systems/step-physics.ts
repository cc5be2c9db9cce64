import { announce, type Game } from '../game.ts'

/** A change of speed within one step, in metres a second, from which a collision is heard. */
const BUMP = 2

export function stepPhysics(game: Game): void {
  const { physics, body, run } = game
  const before = body.linvel()
  physics.step()
  const [after, { x, y, z }] = [body.linvel(), body.translation()]
  run.previous = run.position
  run.position = [x, y, z]
  if (Math.hypot(after.x - before.x, after.y - before.y, after.z - before.z) > BUMP) announce(game, 'bump')
}
