import { addComponent, addEntity, createWorld, set } from 'bitecs'
import fc from 'fast-check'
import { componentsOf } from 'relievo'
import { expect, test } from 'vitest'
import { tablesOf } from '../../../src/components/tables.ts'
import { boundsOf, Flight } from '../../../systems/effects/particles/bounds.ts'
import { Emitter } from '../../../systems/effects/particles/emitter.ts'
import { PAGE_FLOATS, Pages } from '../../../systems/effects/particles/pages.ts'

/** Runs an emitter through `steps` while it moves to `placeAt(time)`, and lists the particles that are then alive. */
function run(fields, steps, placeAt = (_time) => [0, 0, 0]) {
  const world = createWorld()
  const entity = addEntity(world)
  addComponent(world, entity, set(componentsOf(world).Particles, { seed: 1, ...fields }))
  const pool = new Pages()
  const emitter = new Emitter(entity, 1, tablesOf(world).Particles.store, pool)
  const matrices = new Float64Array(24)
  let time = 0
  for (const dt of [0, ...steps]) {
    const [x, y, z] = placeAt((time += dt))
    matrices.set([1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z], 12 * entity)
    emitter.moveTo(matrices)
    emitter.advance({ dt })
  }
  const born = emitter.pages.slice(0, emitter.pageCount).flatMap((page) =>
    Array.from({ length: page.count }, (_, i) => {
      const [x, y, z, bornAt, vx, vy, vz, lifetime] = pool.data.subarray(page.slot * PAGE_FLOATS + 8 * i)
      const position = [x, y, z].map((value, axis) => value + page.origin[axis])
      return {
        serial: page.firstSerial + i,
        position,
        velocity: [vx, vy, vz],
        age: time - page.bornAt - bornAt,
        lifetime,
      }
    }),
  )
  return { emitter, pool, alive: born.filter(({ age, lifetime }) => age < lifetime) }
}

const evenly = (seconds, count) => Array(count).fill(seconds / count)
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length

test('any way of cutting up the time gives the same particles, from a moving emitter far from the origin', () => {
  const fields = { rate: 100, lifetime: [0.3, 0.9], shape: 'sphere', speed: [1, 2], spread: 1 }
  const placeAt = (time) => [1e5 + 3 * time, 0, -time]
  const { alive: expected } = run(fields, [3], placeAt)
  expect(expected.length).toBeGreaterThan(45)
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 0, max: 100 }), { maxLength: 200, size: 'max' }), (cuts) => {
      const total = cuts.reduce((sum, cut) => sum + cut, 1)
      const steps = [...cuts, 1].map((cut) => (3 * cut) / total)
      const { alive } = run(fields, steps, placeAt)
      expect(alive.map(({ serial }) => serial)).toEqual(expected.map(({ serial }) => serial))
      const errors = alive.flatMap(({ position, age }, i) => [
        position[0] - expected[i].position[0],
        age - expected[i].age,
      ])
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-5)
    }),
    { seed: 15, numRuns: 30 },
  )
  expect(run({ ...fields, seed: 2 }, [3], placeAt).alive[0].velocity).not.toEqual(expected[0].velocity)
})

test('the rate holds when it is less than one a frame, and a prewarmed emitter starts full', () => {
  expect(run({ rate: 7, lifetime: 100 }, evenly(10, 600)).alive).toHaveLength(70)
  expect(run({ rate: 40, lifetime: 2.01, prewarm: true }, []).alive.length).toBeGreaterThanOrEqual(80)
  expect(run({ rate: 40, lifetime: 2 }, []).alive).toHaveLength(0)
})

test('memory follows the living, over many frames and over a pause of a day', () => {
  expect(run({ rate: 320, lifetime: 1 }, evenly(60, 3600)).pool.all.length).toBeLessThanOrEqual(12)
  const { alive, pool } = run({ rate: 320, lifetime: 1 }, [1, 86_400])
  expect(Math.abs(alive.length - 320)).toBeLessThanOrEqual(1)
  expect(pool.all.length).toBeLessThanOrEqual(12)
})

// The mean square distance from the centre of each shape, at a radius of 2.
test.each([
  ['point', 0],
  ['sphere', (3 / 5) * 4],
  ['box', 4],
  ['disc', 2],
  ['ring', 4],
])('births are spread evenly over a %s', (shape, meanSquare) => {
  const { alive } = run({ shape, radius: 2, rate: 8000, lifetime: 2 }, [1])
  expect(mean(alive.map(({ position }) => Math.hypot(...position) ** 2))).toBeCloseTo(meanSquare, 1)
  for (const axis of [0, 1, 2]) expect(mean(alive.map(({ position }) => position[axis]))).toBeCloseTo(0, 1)
})

test('directions fill the cone evenly, about any axis', () => {
  for (const direction of [
    [0, 0, -1],
    [2, -1, 2],
  ]) {
    const { alive } = run({ direction, spread: 0.8, speed: 3, rate: 4000, lifetime: 2 }, [1])
    const cosines = alive.map(
      ({ velocity }) => (3 * mean(velocity.map((v, i) => v * direction[i]))) / 3 / Math.hypot(...direction),
    )
    expect(Math.min(...cosines)).toBeCloseTo(Math.cos(0.8), 2)
    expect(mean(cosines)).toBeCloseTo((1 + Math.cos(0.8)) / 2, 2)
    expect(Math.max(...alive.map(({ velocity }) => Math.abs(Math.hypot(...velocity) - 3)))).toBeLessThan(1e-5)
  }
})

test('the bounds hold every path, as small steps trace it', () => {
  const acceleration = fc.integer({ min: -10, max: 10 })
  fc.assert(
    fc.property(fc.tuple(acceleration, acceleration, acceleration), fc.nat(4), (gravity, drag) => {
      const { alive, emitter } = run({ rate: 20, lifetime: [1, 2], shape: 'box', speed: 4, spread: 2 }, [3])
      const flight = Object.assign(new Flight(), { drag, margin: 0.05 })
      flight.worldFromBirth.set([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0])
      flight.gravity.set(gravity)
      const corners = new Float64Array(6)
      boundsOf(emitter, 0, emitter.pageCount, flight, corners)
      return alive.every(({ position, velocity, age }) =>
        [0, 1, 2].every((i) => {
          for (let t = 0; t < age; t += 1e-3) {
            position[i] += 1e-3 * (velocity[i] += 1e-3 * (gravity[i] - drag * velocity[i]))
            if (position[i] < corners[i] || position[i] > corners[3 + i]) return false
          }
          return true
        }),
      )
    }),
    { seed: 15, numRuns: 20 },
  )
})
