import { addComponent, hasComponent, query, set } from 'bitecs'
import { componentsOf } from 'relievo'
import { Prize, Taken } from '../components.ts'
import type { Game } from '../game.ts'
import { add, turn } from '../maths.ts'
import type { Stage } from '../stage.ts'

/** Turns and bobs whatever is still to be collected, and lights the gate once no gem is. */
export function floatPrizes({ world, veil, run }: Game, { seconds }: Stage): void {
  const { Transform, Mesh } = componentsOf(world)
  for (const prize of query(world, [Prize])) {
    const position = add(Prize.place[prize], [0, 0.1 * Math.sin(2 * seconds + prize), 0])
    addComponent(world, prize, set(Transform, { position, rotation: turn(1.3 * seconds + prize, 0.15) }))
    Mesh.visible[prize] = !hasComponent(world, prize, Taken)
  }
  Mesh.visible[veil] = run.gemsLeft === 0
}
