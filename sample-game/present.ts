import { STEP, type Game } from './game.ts'
import type { Stage } from './stage.ts'
import { dressBall } from './systems/dress-ball.ts'
import { floatPrizes } from './systems/float-prizes.ts'
import { moveScenery } from './systems/move-scenery.ts'
import { moveSun } from './systems/move-sun.ts'
import { placeBall } from './systems/place-ball.ts'
import { rippleSea } from './systems/ripple-sea.ts'
import { throwSparks } from './systems/throw-sparks.ts'
import { trailBall } from './systems/trail-ball.ts'

/** What is for the eye alone, once a frame. None of it changes how a run goes. */
export function present(game: Game, stage: Stage, dt: number): void {
  // The picture is of a moment between the last two steps, which keeps it smooth at any refresh rate.
  const seconds = game.run.seconds - STEP + game.run.leftover
  stage.seconds += dt
  moveSun(game, stage, seconds)
  moveScenery(game, seconds)
  trailBall(game)
  placeBall(game)
  dressBall(game, stage)
  floatPrizes(game, stage)
  throwSparks(game, stage)
  rippleSea(stage)
}
