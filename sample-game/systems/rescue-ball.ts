import { distanceTo, heightOf } from '../art/floors.ts'
import { WATER_LEVEL } from '../art/hall.ts'
import { SEA_LEVEL } from '../art/rocks.ts'
import { announce, BALL_RADIUS, STEP, type Game } from '../game.ts'
import { xyz } from '../maths.ts'

/** Metres from a floor's edge that a refuge must be. */
const MARGIN = 1.3

/** A ball that goes over the edge returns to the last shade that it was in. The fall costs only time. */
export function rescueBall(game: Game): void {
  const { run, body, level } = game
  const [x, y, z] = run.position
  const safe = level.floors.some(
    (floor) => distanceTo(floor, x, z) < -MARGIN && y < heightOf(floor, z) + 2 * BALL_RADIUS,
  )
  if (safe && run.exposure === 0) run.refuge = run.position
  // The rocks at the foot of the walls may hold a ball above the water, so a moment down there counts too.
  run.overboard = y < 0 ? run.overboard + STEP : 0
  const surface = level.indoors ? WATER_LEVEL : SEA_LEVEL
  if (y > surface && run.overboard < 0.7) return
  announce(game, 'splash', [x, surface, z])
  run.position = run.previous = run.refuge
  run.heat = 0
  body.setTranslation(xyz(run.refuge), true)
  body.setLinvel(xyz([0, 0, 0]), true)
}
