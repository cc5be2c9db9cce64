import { addComponent, hasComponent, query, removeComponent } from 'bitecs'
import { Prize, Taken, Wearing } from '../../sample-game/components.ts'
import { restart } from '../../sample-game/load-level.ts'
import { xyz } from '../../sample-game/maths.ts'
import { simulate } from '../../sample-game/simulate.ts'
import { moveScenery } from '../../sample-game/systems/move-scenery.ts'
import { chooseKeys, newPlayer } from './player.ts'

/** Seconds between the player's decisions. */
const REACTION = 0.1

export function hold(game, keys, seconds = REACTION) {
  const [across, along] = [+!!keys.ArrowRight - +!!keys.ArrowLeft, +!!keys.ArrowDown - +!!keys.ArrowUp]
  const length = Math.hypot(across, along) || 1
  game.steering = [across / length, along / length]
  simulate(game, seconds)
}

/**
 * Plays a level in Node, starting when its clock shows `delay`.
 *
 * A person watches a beam or a sail before leaving the shade. This player cannot, so when it burns it goes back to the
 * last shade and waits there a little longer, at most `retries` times in all. What is left is one unbroken run,
 * whose `waits` are the spans of its clock, as `[from, until]`, in which it stood still.
 */
export function play(game, { delay = 0, patient = true, retries = 0 } = {}) {
  restart(game)
  game.run.seconds = delay
  let player = newPlayer(game.level.id, patient)
  const shelters = []
  let tries = 0
  while (game.run.outcome !== 'won' && game.run.seconds < delay + 180) {
    const { run } = game
    if (run.outcome === 'burnt') {
      while (shelters.length > 1 && shelters.at(-1).wait >= 8) shelters.pop()
      if (tries++ === retries) break
      const shelter = shelters.at(-1)
      shelter.wait += 2
      shelter.restore()
      player = { ...shelter.player, waitUntil: game.run.seconds + shelter.wait }
      continue
    }
    const isNew = player.next > (shelters.at(-1)?.player.next ?? -1)
    if (isNew && run.exposure === 0 && run.heat < 0.1)
      shelters.push({ wait: 0, seconds: run.seconds, player: { ...player }, restore: snapshot(game) })
    const { x, y, z } = game.body.linvel()
    hold(game, chooseKeys(player, { ...run, velocity: [x, y, z] }))
  }
  const waits = shelters.filter(({ wait }) => wait > 0).map(({ seconds, wait }) => [seconds, seconds + wait])
  return { ...game.run, tries, waits }
}

function snapshot(game) {
  const { world, body, ball } = game
  const [run, velocity, finish] = [structuredClone(game.run), body.linvel(), Wearing.finish[ball]]
  const left = [...query(world, [Prize])].filter((prize) => !hasComponent(world, prize, Taken))
  return () => {
    game.run = structuredClone(run)
    for (const prize of query(world, [Prize]))
      (left.includes(prize) ? removeComponent : addComponent)(world, prize, Taken)
    Wearing.finish[ball] = finish
    moveScenery(game)
    game.physics.step()
    body.setTranslation(xyz(run.position), true)
    body.setLinvel(velocity, true)
  }
}
