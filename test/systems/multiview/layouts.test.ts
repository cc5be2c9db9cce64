import { addComponent, addEntity, createWorld, set } from 'bitecs'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { componentsOf } from '../../../src/components/tables.ts'
import { evenLayout, fixedLayout, keepNeeded } from '../../../systems/multiview/layouts.ts'

function fixed(layout, views: number) {
  const drawn = [9, 9, 9, 9, 9, 9, 9, 9, 9, 9]
  fixedLayout(drawn, layout, views)
  return drawn
}

describe('fixedLayout', () => {
  it.each([
    ['all', 8, [0, 1, 2, 3, 4, 5, 6, 7]],
    ['center', 8, [3]],
    ['ends', 8, [0, 7]],
    ['mixed', 8, [1, 6]],
    ['quality', 8, [0, 3, 7]],
    [[5, 2, 5], 8, [2, 5]],
    ['mixed', 48, [7, 40]],
    ['quality', 45, [0, 22, 44]],
    ['quality', 2, [0, 1]],
    ['center', 2, [0]],
  ])('%j of %i views', (layout, views, drawn) => {
    expect(fixed(layout, views)).toEqual(drawn)
  })
})

describe('evenLayout', () => {
  it('spans the views in gaps that differ by one at most', () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 100 }), fc.integer({ min: 2, max: 100 }), (a, b) => {
        const [count, views] = [Math.min(a, b), Math.max(a, b)]
        const drawn: number[] = []
        evenLayout(drawn, count, views)
        const gaps = drawn.slice(1).map((view, i) => view - drawn[i])
        expect([drawn[0], drawn.at(-1)]).toEqual([0, views - 1])
        expect(Math.max(...gaps)).toBeLessThanOrEqual(Math.min(...gaps) + 1)
        expect(new Set(drawn).size).toBe(count)
      }),
      { seed: 1 },
    )
  })
})

describe('keepNeeded', () => {
  it.each([
    [0, 9, [1, 4, 8]],
    [0, 0, [1]],
    [4, 4, [4]],
    [5, 5, [4, 8]],
    [9, 9, [8]],
  ])('views %i to %i', (first, last, needed) => {
    const drawn = [1, 4, 8]
    keepNeeded(drawn, first, last)
    expect(drawn).toEqual(needed)
  })
})

describe('Multiview.references', () => {
  it.each([
    [{ references: [] }, 'or a list of views'],
    [{ references: [0, 1.5] }, 'or a list of views'],
    [{ references: 'middle' }, "(got 'middle')"],
    [{ references: [0, 8] }, 'references must be below views, which is 8 (got [0, 8])'],
    [{ views: 101 }, 'at most 100'],
  ])('refuses %j', (fields, message) => {
    const world = createWorld()
    expect(() => addComponent(world, addEntity(world), set(componentsOf(world).Multiview, fields))).toThrow(message)
  })
})
