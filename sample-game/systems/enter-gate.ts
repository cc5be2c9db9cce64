import type { Vec3 } from 'relievo'
import { announce, type Game } from '../game.ts'

/** The run is won by rolling into the gate with every gem. */
export function enterGate(game: Game): void {
  const { run, gate } = game
  const isInside = ([x, , z]: Vec3): boolean => Math.abs(x - gate[0]) < 1.8 && Math.abs(z - gate[2]) < 0.5
  if (run.outcome !== 'rolling' || !isInside(run.position)) return
  if (run.gemsLeft === 0) {
    run.outcome = 'won'
    announce(game, 'won')
  } else if (!isInside(run.previous)) announce(game, 'gateShut')
}
