import { STEP, type Game } from './game.ts'
import { collectPrizes } from './systems/collect-prizes.ts'
import { enterGate } from './systems/enter-gate.ts'
import { heatBall } from './systems/heat-ball.ts'
import { moveScenery } from './systems/move-scenery.ts'
import { rescueBall } from './systems/rescue-ball.ts'
import { rollBall } from './systems/roll-ball.ts'
import { stepPhysics } from './systems/step-physics.ts'

/** The rules, in the order that they run at every step. */
const RULES = [moveScenery, rollBall, stepPhysics, heatBall, collectPrizes, rescueBall, enterGate]

/** Advances the run by whole steps, so that it plays the same at any frame rate. */
export function simulate(game: Game, dt: number): void {
  const { run } = game
  run.leftover += dt
  while (run.leftover >= STEP && run.outcome === 'rolling') {
    run.leftover -= STEP
    run.seconds += STEP
    for (const rule of RULES) rule(game)
  }
  if (run.outcome !== 'rolling') run.leftover = STEP
}
