import { Wearing } from '../components.ts'
import { exposureAt } from '../exposure.ts'
import { FINISHES } from '../finishes.ts'
import { announce, STEP, type Game } from '../game.ts'
import { clamp } from '../maths.ts'

const SECONDS_TO_COOL = 2.6

/** Light heats the ball and shadow cools it. */
export function heatBall(game: Game): void {
  const { run, level } = game
  const { heating, cooling } = FINISHES[Wearing.finish[game.ball]]
  run.exposure = exposureAt(game, run.position)
  const gain = (run.exposure * heating) / level.secondsToBurn
  const loss = ((1 - run.exposure) * cooling) / SECONDS_TO_COOL
  run.heat = clamp(run.heat + STEP * (gain - loss))
  if (run.heat < 1) return
  run.outcome = 'burnt'
  announce(game, 'burnt')
}
