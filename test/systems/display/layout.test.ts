import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import * as displays from 'relievo'
import { planLayout, planSavedLayout, spreadOver, sweptView } from '../../../systems/display/layout.ts'
import { sampleCell } from '../../../systems/display/lens-phase.ts'
import { visualJson } from '../../assets/displays/samples.ts'

const { alioscopy, anaglyph, colorPlusDepth, interleaved, lenticular, lookingGlass, preview, quilt } = displays
const plan = (display, views: number, width = 640, height = 360, limit = 8192) =>
  planLayout(display, views, [width, height], limit)

describe('the layout', () => {
  it('gives a quilt whole tiles of the canvas', () => {
    const expected = { views: 8, count: 8, columns: 4, rows: 2, width: 160, height: 180, aspect: 160 / 180 }
    expect(plan(quilt({ columns: 4, rows: 2 }), 8, 643, 361)).toEqual(expected)
    expect(plan(quilt(), 8)).toEqual(expected)
    expect(plan(quilt(), 48)).toMatchObject({ columns: 8, rows: 6 })
    expect(plan(quilt(), 7)).toMatchObject({ columns: 3, rows: 3 })
    expect(plan(quilt({ rows: 1, aspect: 0.75 }), 5)).toMatchObject({ columns: 5, rows: 1, aspect: 0.75 })
    expect(() => plan(quilt({ columns: 2, rows: 2 }), 8)).toThrow('2 × 2 tiles are too few for 8 views')
  })

  it('makes only the views that a display shows', () => {
    expect(plan(anaglyph(), 48)).toMatchObject({ views: 2, count: 2, width: 640, height: 360 })
    expect(plan(alioscopy(), 48)).toMatchObject({ views: 8, count: 8 })
    expect(plan(preview(), 48)).toMatchObject({ views: 48, count: 1, width: 640, columns: 1, rows: 1 })
    expect(plan(colorPlusDepth(), 48)).toMatchObject({ views: 1, width: 320, aspect: 320 / 360 })
    expect(plan(displays.sideBySide(), 2)).toMatchObject({ width: 320, height: 360, aspect: 640 / 360 })
    expect(plan(displays.topBottom({ squeezed: false }), 2)).toMatchObject({ height: 180, aspect: 640 / 180 })
  })

  it("uses the maker's quilt on a Looking Glass, and a smaller one in a window", () => {
    const portrait = lookingGlass(visualJson()) as never
    const quiltOfPortrait = { columns: 8, rows: 6, width: 420, height: 560, aspect: 0.75 }
    expect(plan(portrait, 48, 1536, 2048)).toMatchObject(quiltOfPortrait)
    expect(plan(portrait, 48, 384, 512)).toMatchObject({ width: 105, height: 140 })
    expect(planSavedLayout(portrait, 48, [640, 360], 8192)).toMatchObject(quiltOfPortrait)
    expect(() => plan(portrait, 48, 1536, 2048, 2048)).toThrow(/3360 × 3360, over .* limit of 2048.*\[256, 341\]/)
  })

  it('always holds every view within the texture limit', () => {
    const any = fc.constantFrom(quilt(), lenticular(), anaglyph(), preview(), alioscopy(), colorPlusDepth())
    const side = fc.integer({ min: 1, max: 8000 })
    const property = fc.property(any, fc.integer({ min: 2, max: 100 }), side, side, (display, views, w, h) => {
      const saved = planSavedLayout(display as never, views, [w, h], 2048)
      expect(saved.columns * saved.rows).toBe(saved.views)
      for (const { columns, rows, count, width, height } of [plan(display, views, w, h, 2048), saved]) {
        expect(columns * rows).toBeGreaterThanOrEqual(count)
        expect(Math.max(columns * width, rows * height)).toBeLessThanOrEqual(2048)
        expect([width, height].every((pixels) => Number.isInteger(pixels) && pixels > 0)).toBe(true)
      }
    })
    fc.assert(property, { seed: 6 })
  })

  it('picks a stereo pair from the middle of a ready-made quilt', () => {
    const picture = (views: number) => ({ views, viewCone: 0.6 }) as never
    expect(spreadOver(picture(45), 45, 0.1)).toEqual([0, 1])
    expect(spreadOver(picture(45), 2, 0.15)).toEqual([16.5, 11])
    expect(spreadOver(picture(2), 2, 0.01)).toEqual([0, 1])
    expect(spreadOver(picture(15), 8, 0.1)).toEqual([0, 2])
  })

  it('sweeps through every view', () => {
    const seen = new Set(Array.from({ length: 180 }, (_, frame) => sweptView(48, frame / 60, 3)))
    expect([...seen].sort((a, b) => a - b)).toEqual([...Array(48).keys()])
  })
})

describe('the low-pass filter', () => {
  const edges = (display, views: number) => {
    const [ax, ay, bx, by] = sampleCell(display.format, views).map((value) => Math.abs(+value.toFixed(6)))
    return [ax, ay, bx, by]
  }

  it('covers the patch in which a view has one sample', () => {
    expect(edges(interleaved({ pattern: 'rows' }), 2)).toEqual([0, 2, 1, 0])
    expect(edges(interleaved({ pattern: 'columns' }), 2)).toEqual([2, 0, 0, 1])
    expect(edges(interleaved({ pattern: 'checkerboard' }), 2)).toEqual([1, 1, 1, 1])
    // 3x + y is unchanged by a step of (−1, 3).
    expect(edges(alioscopy(), 8)).toEqual([2.4, 0.8, 1, 3])
  })
})
