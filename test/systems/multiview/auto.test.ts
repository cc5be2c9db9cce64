import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { errorAt, LIMIT, ReferencePlacer, synthesisShare } from '../../../systems/multiview/auto.ts'

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true })
const CHEAP = 0.1

/** Runs a placer on a scene in which a gap's error is `errorOf(left, right, trial number)`. Returns the layout after each trial. */
function play(placer, errorOf, trials, { views = 48, spread = 0.3, share = () => CHEAP } = {}) {
  return Array.from({ length: trials }, (_, i) => {
    placer.follow(views, spread, share(i))
    const trial = i % (placer.trials.length / 2)
    if (trial >= 0) placer.report(trial, errorOf(placer.trials[2 * trial], placer.trials[2 * trial + 1], i))
    placer.review(false)
    return [...placer.drawn]
  })
}
const changes = (layouts) => layouts.filter((layout, i) => i > 0 && `${layout}` !== `${layouts[i - 1]}`).length
const gapsOf = (layout) => layout.slice(1).map((right, i) => [layout[i], right])

describe('ReferencePlacer', () => {
  it('ends with every gap within the limit, and with both ends drawn', () => {
    const scenes = [
      fc.integer({ min: 2, max: 100 }),
      between(0, 0.5),
      between(28, 50),
      between(0.3, 1.5),
      between(0.01, 1),
    ]
    fc.assert(
      fc.property(...scenes, (views, spread, decibels, growth, share) => {
        const errorOf = (left, right) => errorAt(decibels) * ((right - left) / 2) ** growth
        const layout = play(new ReferencePlacer(), errorOf, 300, { views, spread, share: () => share }).at(-1)
        expect([layout[0], layout.at(-1)]).toEqual([0, views - 1])
        for (const [left, right] of gapsOf(layout)) {
          expect(right).toBeGreaterThan(left)
          if (right - left > 1) expect(errorOf(left, right)).toBeLessThanOrEqual(LIMIT)
        }
      }),
      { seed: 1 },
    )
  })

  it('puts references where the error is', () => {
    const errorOf = (left, right) => errorAt(left + right < 32 ? 37 : 50) * ((right - left) / 2)
    const layout = play(new ReferencePlacer(), errorOf, 300).at(-1)
    expect(layout.filter((view) => view < 16).length).toBeGreaterThanOrEqual(5)
    expect(layout.filter((view) => view > 31).length).toBeLessThanOrEqual(2)
  })

  it('holds still while the error or the cost trembles about any value', () => {
    fc.assert(
      fc.property(between(30, 45), between(0.05, 0.9), (decibels, share) => {
        const tremble = (i) => 1 + 0.08 * Math.sin(i / 20)
        const errorOf = (left, right, i) => errorAt(decibels) * tremble(i) * Math.sqrt((right - left) / 2)
        const layouts = play(new ReferencePlacer(), errorOf, 1200, { share: (i) => share * tremble(i) })
        expect(changes(layouts.slice(600))).toBe(0)
      }),
      { seed: 1 },
    )
  })

  it('rises at the first bad trial, and falls again in the end, also from drawing every view', () => {
    const placer = new ReferencePlacer()
    const low = play(placer, () => errorAt(50), 100).at(-1).length
    expect(play(placer, () => errorAt(30), 1)[0].length).toBeGreaterThan(low)
    expect(play(placer, () => errorAt(30), 20).at(-1).length).toBe(48)
    expect(play(placer, () => errorAt(50), 300).at(-1).length).toBe(low)
  })

  it('tries ever more rarely to drop a reference that proves to be needed', () => {
    const layouts = play(new ReferencePlacer(), (left, right) => errorAt(right - left > 4 ? 30 : 45), 6000)
    expect(changes(layouts.slice(0, 500))).toBeGreaterThan(changes(layouts.slice(5500)) + 2)
  })

  it('draws every view of a cheap scene, and few of a dear one', () => {
    const light = { pixels: 640 * 360, triangles: 2000, draws: 5, antialias: true, direct: true }
    const needed = (workload) =>
      play(new ReferencePlacer(), () => 0, 1, { views: 8, spread: 0.05, share: () => synthesisShare(workload) })[0]
        .length
    expect(needed(light)).toBe(8)
    expect(needed({ ...light, triangles: 200_000 })).toBe(2)
    expect(needed({ ...light, draws: 2000 })).toBe(2)
    expect(needed({ ...light, shadows: true, occlusion: true })).toBe(2)
  })
})
