import { Ball, init, QueryFilterFlags } from '@dimforge/rapier3d-compat'
import { createWorld, getAllEntities, hasComponent, query } from 'bitecs'
import { componentsOf, raycast } from 'relievo'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { distanceTo, heightOf } from '../../sample-game/art/floors.ts'
import { Piece } from '../../sample-game/components.ts'
import { exposureAt } from '../../sample-game/exposure.ts'
import { LEVELS } from '../../sample-game/levels/index.ts'
import { loadLevel, restart, unloadLevel } from '../../sample-game/load-level.ts'
import { add, createRandom, turn, xyz, xyzw } from '../../sample-game/maths.ts'
import { simulate } from '../../sample-game/simulate.ts'
import { keepClear } from '../../sample-game/systems/follow-ball.ts'
import { moveScenery } from '../../sample-game/systems/move-scenery.ts'
import { revealBall } from '../../sample-game/systems/reveal-ball.ts'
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

  // The truth is a ray through the triangles that are drawn, of which the rules know nothing.
  it.runIf(level.id !== 'night')('cools a ball that stands on drawn shadow', () => {
    const { Mesh } = componentsOf(world)
    const CASTS = 4
    for (const mesh of query(world, [Mesh])) if (Mesh.castShadow[mesh] && mesh !== game.ball) Mesh.layers[mesh] |= CASTS
    const random = createRandom(5)
    const counts = { shaded: 0, heating: 0, lit: 0, cooling: 0 }
    restart(game)
    for (const seconds of [0, 25]) {
      windClock(seconds)
      raycast(world, [0, 0, 0], [0, 1, 0])
      const isShaded = (point) => raycast(world, point, level.sun(seconds), { layers: CASTS, refresh: false }) !== null
      for (let tried = 0; tried < 3000; tried++) {
        const [x, z] = [random(-12, 35), random(-122, 7)]
        const floor = level.floors.find((candidate) => distanceTo(candidate, x, z) < -0.9)
        if (!floor) continue
        const [foot, centre] = [0.04, 0.45].map((height) => [x, heightOf(floor, z) + height, z])
        if (game.physics.intersectionWithShape(xyz(centre), xyzw(turn(0)), new Ball(0.4))) continue
        const around = [
          [0.15, 0],
          [-0.15, 0],
          [0, 0.15],
          [0, -0.15],
        ].map(([dx, dz]) => isShaded(add(foot, [dx, 0, dz])))
        const heats = exposureAt(game, centre) > 0.5
        if (around.every(Boolean)) [counts.shaded, counts.heating] = [counts.shaded + 1, counts.heating + heats]
        if (!around.some(Boolean)) [counts.lit, counts.cooling] = [counts.lit + 1, counts.cooling + !heats]
      }
    }
    expect(counts.shaded).toBeGreaterThan(100)
    expect(counts.heating / counts.shaded).toBeLessThan(0.02)
    expect(counts.cooling / counts.lit).toBeLessThan(0.02)
  })

  it('fades only what hides the ball, keeps its shadow, and brings it back', () => {
    const { Mesh, Tint, Transform } = componentsOf(world)
    const fadedAt = (ball) => {
      moveBall(ball)
      game.run.previous = ball
      for (let frame = 0; frame < 8; frame++) revealBall(game, add(ball, [0, 9.2, 11]), 0.1)
      return [...query(world, [Piece])].filter((entity) => hasComponent(world, entity, Tint))
    }
    const faded = fadedAt(add(game.gate, [0, 0.45, -5.3]))
    expect(new Set(faded.map((entity) => Piece.id[entity])).size).toBe(1)
    for (const entity of faded) {
      expect([Transform.x[entity], Transform.z[entity]]).toEqual([game.gate[0], game.gate[2]])
      expect([Tint.opacity[entity] < 0.3, Tint.keepShadow[entity], Mesh.visible[entity]]).toEqual([true, true, true])
    }
    expect(fadedAt(add(game.gate, [0, 0.45, 1.5]))).toEqual([])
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
