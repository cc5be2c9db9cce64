import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Pacer } from '../../src/governor/pacer.ts'

const BUDGET = 1 / 60
const LEVELS = 8

/** A device that needs `ms` for a frame at level 0, and `ratio` times as much at each next level. */
const device =
  (ms: number, ratio = 0.75) =>
  (level: number) =>
    (ms / 1000) * ratio ** level
const onRefresh = (hertz: number, work: (level: number) => number) => (level: number) =>
  Math.ceil(work(level) * hertz) / hertz

function play(pacer: Pacer, seconds: number, frameTime: (level: number, frame: number) => number) {
  const run = { changes: [] as number[], secondsAt: Array(LEVELS).fill(0) }
  for (let time = 0, frame = 0; time < seconds; frame++) {
    const { level } = pacer
    const dt = frameTime(level, frame)
    time += dt
    run.secondsAt[level] += dt
    pacer.update(dt)
    if (pacer.level !== level) run.changes.push(time)
  }
  return run
}

test('a device that keeps up is left alone, through hitches and a hidden tab', () => {
  const hitchy = (_level: number, frame: number) => (frame === 500 ? 40 : frame % 45 === 0 ? 0.2 : BUDGET)
  expect(play(new Pacer(LEVELS, BUDGET), 120, hitchy).changes).toEqual([])
})

test('a slow device is on time within three seconds, at the best level that it can hold', () => {
  const pacer = new Pacer(LEVELS, BUDGET)
  const slow = onRefresh(60, device(50))
  expect([slow(3), slow(4)]).toEqual([2 * BUDGET, BUDGET])
  expect(play(pacer, 4, slow).secondsAt[4]).toBeGreaterThan(1)
  expect(play(pacer, 300, slow).secondsAt[4]).toBeGreaterThan(285)
})

test('no steady device makes it oscillate', () => {
  const loads = fc.record({
    ms: fc.integer({ min: 2, max: 70 }),
    ratio: fc.constantFrom(0.5, 0.65, 0.8),
    hertz: fc.constantFrom(60, 120, 144, 1e6),
    noise: fc.constantFrom(0, 0.05, 0.2),
  })
  const settles = fc.property(loads, ({ ms, ratio, hertz, noise }) => {
    const noisy = (level: number, frame: number) =>
      onRefresh(hertz, device(ms * (1 + noise * Math.sin(frame * frame)), ratio))(level)
    const pacer = new Pacer(LEVELS, BUDGET)
    play(pacer, 300, noisy)
    // One try at a better level, and the way back from it, in ten minutes.
    expect(play(pacer, 600, noisy).changes.length).toBeLessThanOrEqual(4)
  })
  fc.assert(settles, { seed: 1, numRuns: 25 })
})

test('quality comes back when a heavy scene ends', () => {
  const pacer = new Pacer(LEVELS, BUDGET)
  play(pacer, 10, onRefresh(60, device(60)))
  expect(pacer.level).toBeGreaterThan(3)
  play(pacer, 35, onRefresh(60, device(10)))
  expect(pacer.level).toBe(0)
})

test('visible time to spare cuts a long wait short', () => {
  const pacer = new Pacer(LEVELS, BUDGET)
  play(pacer, 400, device(21))
  expect(pacer.level).toBe(1)
  play(pacer, 5, device(10))
  expect(pacer.level).toBe(0)
})

test('quality is not given up for nothing under a 30 Hz cap, and the target returns when the cap lifts', () => {
  const pacer = new Pacer(LEVELS, BUDGET)
  play(pacer, 10, onRefresh(30, device(22)))
  expect(play(pacer, 120, onRefresh(30, device(22))).secondsAt[0]).toBeGreaterThan(119)
  play(pacer, 10, device(22))
  expect(pacer.level).toBe(1)
})

test('a device that never catches up stays at the cheapest level', () => {
  const pacer = new Pacer(LEVELS, BUDGET)
  play(pacer, 15, device(600))
  expect(pacer.level).toBe(LEVELS - 1)
  expect(play(pacer, 120, device(600)).changes).toEqual([])
})
