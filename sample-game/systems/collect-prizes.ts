import { addComponent, Not, query } from 'bitecs'
import { Prize, Taken, Wearing } from '../components.ts'
import { announce, type Game } from '../game.ts'
import { distance } from '../maths.ts'

/** Metres between centres. It is generous, since depth is hard to judge on a screen. */
const REACH = 1.2

export function collectPrizes(game: Game): void {
  const { world, run } = game
  for (const prize of query(world, [Prize, Not(Taken)])) {
    if (distance(run.position, Prize.place[prize]) > REACH) continue
    addComponent(world, prize, Taken)
    const finish = Prize.finish[prize]
    announce(game, finish ? 'finish' : 'gem', Prize.place[prize])
    if (finish) Wearing.finish[game.ball] = finish
    else if (--run.gemsLeft === 0) announce(game, 'gateOpen', game.gate)
  }
}
