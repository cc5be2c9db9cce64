import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { DISPARITY_BUDGET, ReferenceCount, referencesNeeded, synthesisShare } from '../../../systems/multiview/auto.ts'
import { evenLayout } from '../../../systems/multiview/layouts.ts'

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true })
const CHEAP = 0.1

describe('referencesNeeded', () => {
  it('keeps the disparity between references within the budget, or draws every view', () => {
    const rigs = [fc.integer({ min: 2, max: 100 }), between(0, 0.5), between(0, 30), between(0.01, 2)] as const
    fc.assert(
      fc.property(...rigs, (views, spread, disparity, share) => {
        const drawn: number[] = []
        evenLayout(drawn, referencesNeeded(views, spread, disparity, share), views)
        const gap = Math.max(...drawn.slice(1).map((view, i) => view - drawn[i]))
        expect(gap).toBeGreaterThanOrEqual(1)
        if (gap > 1) expect((gap / (views - 1)) * 2 * spread * disparity).toBeLessThanOrEqual(DISPARITY_BUDGET + 1e-9)
      }),
      { seed: 1 },
    )
  })

  it('draws every view of a cheap scene, and few of a dear one', () => {
    const light = { pixels: 640 * 360, triangles: 2000, draws: 5, antialias: true, direct: true }
    const needed = (workload) => referencesNeeded(8, 0.05, 1, synthesisShare(workload))
    expect(needed(light)).toBe(8)
    expect(needed({ ...light, triangles: 200_000 })).toBe(2)
    expect(needed({ ...light, draws: 2000 })).toBe(2)
    expect(needed({ ...light, shadows: true, occlusion: true })).toBe(2)
  })
})

describe('ReferenceCount', () => {
  const changes = (counts: number[]) => counts.filter((count, i) => i > 0 && count !== counts[i - 1]).length

  it('holds still while the disparity or the cost trembles about any value', () => {
    let wouldFlicker = 0
    fc.assert(
      fc.property(between(1, 12), between(0.05, 0.9), (disparity, share) => {
        const chooser = new ReferenceCount()
        const tremble = Array.from({ length: 300 }, (_, frame) => 1 + 0.08 * Math.sin(frame / 20))
        expect(changes(tremble.map((t) => chooser.next(48, 0.3, disparity * t, share * t, false)))).toBe(0)
        wouldFlicker += changes(tremble.map((t) => referencesNeeded(48, 0.3, disparity * t, share * t)))
      }),
      { seed: 1 },
    )
    expect(wouldFlicker, 'control').toBeGreaterThan(20)
  })

  it('rises at once, stays up while the need comes and goes, and falls in the end', () => {
    const chooser = new ReferenceCount()
    const next = (disparity: number) => chooser.next(48, 0.3, disparity, CHEAP, false)
    const [low, high] = [next(1), next(6)]
    expect(high).toBeGreaterThan(low)
    for (let frame = 0; frame < 200; frame++) expect(next(frame % 20 === 19 ? 6 : 1)).toBe(high)
    expect(Array.from({ length: 60 }, () => next(1)).at(-1)).toBe(low)
  })

  it('starts again with another number of views', () => {
    const chooser = new ReferenceCount()
    chooser.next(48, 0.3, 50, CHEAP, false)
    expect(chooser.next(8, 0.05, 1, CHEAP, false)).toBe(2)
  })
})
