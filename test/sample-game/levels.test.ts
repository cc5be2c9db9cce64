import { Ball, init, QueryFilterFlags } from '@dimforge/rapier3d-compat'
import { createWorld, getAllEntities } from 'bitecs'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { exposureAt } from '../../sample-game/exposure.ts'
import { LEVELS } from '../../sample-game/levels/index.ts'
import { loadLevel, restart, unloadLevel } from '../../sample-game/load-level.ts'
import { add, turn, xyz, xyzw } from '../../sample-game/maths.ts'
import { simulate } from '../../sample-game/simulate.ts'
import { keepClear } from '../../sample-game/systems/follow-ball.ts'
import { moveScenery } from '../../sample-game/systems/move-scenery.ts'
import { hold, play } from './play.ts'

const world = createWorld()
let game

function moveBall(position) {
  restart(game)
  game.body.setTranslation(xyz(position), true)
  game.run.position = position
}

function windClock(seconds) {
  game.run.seconds = seconds
  moveScenery(game)
  game.physics.step()
}

describe.each(LEVELS)('$name', (level) => {
  beforeAll(async () => {
    await init()
    game = loadLevel(world, level)
  })

  afterAll(() => {
    unloadLevel(game)
    expect(getAllEntities(world)).toEqual([])
  })

  it('can be finished with the arrow keys, in under two minutes', () => {
    const run = play(game, { patient: level.id !== 'night', retries: level.id === 'noon' ? 0 : 60 })
    expect(run).toMatchObject({ outcome: 'won', gemsLeft: 0 })
    expect(run.seconds).toBeLessThan(120)
  })

  it('burns a player who pays the light no heed', () => {
    expect([3, 6, 0].some((delay) => play(game, { delay, patient: false }).outcome === 'burnt')).toBe(true)
  })

  it('starts in the shade, with time to look around', () => {
    restart(game)
    for (let seconds = 0; seconds <= 15; seconds++) {
      windClock(seconds)
      expect(exposureAt(game, game.start), `at ${seconds} s`).toBe(0)
    }
  })

  it('keeps the gate shut until every gem is in', () => {
    moveBall(add(game.gate, [0, 0.45, 1.5]))
    hold(game, { ArrowUp: true }, 0.8)
    expect(game.run.outcome).toBe('rolling')
    expect(game.run.events.map(({ kind }) => kind)).toContain('gateShut')
  })

  it('returns a ball that falls to the last shade', () => {
    moveBall([60, 1, 0])
    hold(game, {}, 1)
    expect(game.run.events.map(({ kind }) => kind)).toContain('splash')
    game.run.position.forEach((value, i) => expect(value).toBeCloseTo(game.start[i], 1))
  })

  it('keeps the camera out of the stonework', () => {
    const touches = (place) =>
      !!game.physics.intersectionWithShape(xyz(place), xyzw(turn(0)), new Ball(0.5), QueryFilterFlags.EXCLUDE_DYNAMIC)
    const insidePier = add(game.gate, [3.7, 3, 0])
    expect(touches(insidePier)).toBe(true)
    expect(touches(keepClear(game, insidePier, add(game.gate, [0, 0.45, 6])))).toBe(false)
  })

  it('plays the same at any frame rate', () => {
    const [slow, fast] = [20, 144].map((rate) => {
      restart(game)
      game.steering = [0.6, -0.8]
      simulate(game, 0.001)
      for (let frame = 0; frame < rate; frame++) simulate(game, 1 / rate)
      return game.run.position
    })
    expect(game.start[2] - slow[2]).toBeGreaterThan(2)
    slow.forEach((value, i) => expect(value).toBeCloseTo(fast[i], 2))
  })
})
