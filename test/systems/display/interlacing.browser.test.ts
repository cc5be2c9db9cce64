import { alioscopy, interleaved, lenticular, lookingGlass, parallaxBarrier, viewMask } from 'relievo'
import { beforeEach, describe, expect, it } from 'vitest'
import { CELLS, visualJson } from '../../assets/displays/samples.ts'
import * as truth from '../../reference/interlacing.ts'
import { pixelAt } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { colorOfView, paintedViews, wrongSubpixels } from './flat-views.ts'

const [WIDTH, HEIGHT] = [96, 61]
/** In views. Fixed point places a sub-pixel to 2⁻³² of a lens per pixel of its distance from the corner. */
const SLACK = 2e-4
const stage = createStage({ size: [WIDTH, HEIGHT] })

beforeEach(() => stage.renderer.setSize([WIDTH, HEIGHT]))

function show(display, pictures, Camera = {}) {
  stage.clear()
  stage.add({ Camera, Multiview: { display, pictures } })
  return stage.draw()
}

describe('each sub-pixel shows the view of the formula', () => {
  it.each([
    [9, 4.5, Math.atan(1 / 6), 0.1],
    [8, 5.37, -0.31, 2.2],
    [100, 23.9, 0.2, -7.3],
  ])('under a slanted lens: %i views, %f sub-pixels, slant %f', async (views, subpixelsPerLens, slant, offset) => {
    const formula = truth.slantedLens(views, HEIGHT, subpixelsPerLens, slant, offset)
    const options = { subpixelsPerLens, slant, offset }
    const picture = await show(lenticular(options), paintedViews(views))
    expect(wrongSubpixels(picture, formula, SLACK)).toBe(0)
    const mirrored = truth.slantedLens(views, HEIGHT, subpixelsPerLens, -slant, offset)
    expect(wrongSubpixels(picture, mirrored, SLACK)).toBeGreaterThan(WIDTH * HEIGHT)

    const turned = await show(lenticular({ ...options, reverse: true, subpixelOrder: 'bgr' }), paintedViews(views))
    expect(wrongSubpixels(turned, (x, y, c) => views - 1e-9 - formula(x, y, 2 - c), SLACK)).toBe(0)
  })

  it('under the default lens, whose sub-pixels lie exactly on the borders between views', async () => {
    const exact = (x, y, c) => (((6 * x + 2 * c - (HEIGHT - 1 - y)) % 8) + 8) % 8
    expect(wrongSubpixels(await show(lenticular(), paintedViews(8)), exact)).toBe(0)
  })

  it.each([0, 3, -2])('on an Alioscopy panel, offset %i', async (offset) => {
    const picture = await show(alioscopy({ offset }), paintedViews(8))
    expect(wrongSubpixels(picture, truth.alioscopyPanel(offset))).toBe(0)
    expect(wrongSubpixels(picture, truth.alioscopyPanel(offset + 1))).toBe(3 * WIDTH * HEIGHT)
  })

  it.each([
    [2, 3, 0, 0],
    [5, 1, 1, 2],
    [7, 2, -1, 1],
  ])('behind a barrier: %i views of %i sub-pixels, shift %i', async (views, subpixelsPerView, shiftPerRow, offset) => {
    const picture = await show(parallaxBarrier({ subpixelsPerView, shiftPerRow, offset }), paintedViews(views))
    expect(wrongSubpixels(picture, truth.barrier(views, HEIGHT, subpixelsPerView, shiftPerRow, offset))).toBe(0)
  })

  it.each(['rows', 'columns', 'checkerboard'] as const)('in interleaved %s', async (pattern) => {
    const formula = truth.interleaving[pattern]
    expect(wrongSubpixels(await show(interleaved({ pattern }), paintedViews(2)), formula)).toBe(0)
    const swapped = await show(interleaved({ pattern, swapEyes: true }), paintedViews(2))
    expect(wrongSubpixels(swapped, formula)).toBe(3 * WIDTH * HEIGHT)
    expect(wrongSubpixels(swapped, (x, y, c) => 2 - formula(x, y, c))).toBe(0)
  })

  it.each([
    {},
    { invView: 0 },
    { flipImageX: 1 },
    { flipSubp: 1 },
    ...[0, 1, 2, 3, 4].map((CellPatternMode) => ({ CellPatternMode, subpixelCells: CELLS })),
    { CellPatternMode: 3, subpixelCells: CELLS.slice(0, 3) },
  ])('on a Looking Glass, case %#', async (change) => {
    const json = visualJson(change)
    const picture = await show(lookingGlass(json), paintedViews(48))
    expect(wrongSubpixels(picture, truth.lookingGlassPanel(48, json), SLACK)).toBe(0)
    const offCentre = truth.lookingGlassPanel(48, { ...json, center: 0.24 })
    expect(wrongSubpixels(picture, offCentre, SLACK)).toBeGreaterThan(2.9 * WIDTH * HEIGHT)
  })

  it('to the far end of a wide panel', async () => {
    stage.renderer.setSize([2048, 8])
    const picture = await show(lookingGlass(visualJson()), paintedViews(100))
    expect(wrongSubpixels(picture, truth.lookingGlassPanel(100, visualJson()), SLACK)).toBe(0)
  })

  it('by a mask image, repeated from the top left', async () => {
    const named = (x, row, c) => (7 * (x % 5) + 3 * (row % 3) + c) % 6
    const mask = (scale) => ({
      width: 5,
      height: 3,
      data: Uint8Array.from({ length: 60 }, (_, i) => (i % 4 === 3 ? 255 : scale * named(i >> 2, (i / 20) | 0, i % 4))),
    })
    const formula = (x, y, c) => named(x, HEIGHT - 1 - y, c)
    expect(wrongSubpixels(await show(viewMask(mask(1)), paintedViews(6)), formula)).toBe(0)
    expect(wrongSubpixels(await show(viewMask(mask(51), { encoding: 'range' }), paintedViews(6)), formula)).toBe(0)
    const tooFew = await show(viewMask(mask(1)), paintedViews(4))
    expect(wrongSubpixels(tooFew, (x, y, c) => Math.min(formula(x, y, c), 3))).toBe(0)
  })

  it('where the viewport is only a part of the panel', async () => {
    const whole = await show(alioscopy(), paintedViews(8))
    const part = await show(alioscopy(), paintedViews(8), { viewport: [0.3, 0.2, 0.5, 0.45] })
    expect(pixelAt(part, 50, 30)).toEqual(pixelAt(whole, 50, 30))
    expect(pixelAt(part, 5, 5)).toEqual([0, 0, 0, 0])
  })
})

describe('blending', () => {
  it('mixes the two nearest views in linear light, and never the two ends', async () => {
    const options = { subpixelsPerLens: 5.37, slant: 0.2, offset: 0.137 }
    const formula = truth.slantedLens(4, HEIGHT, 5.37, 0.2, 0.137)
    const color = (view) => colorOfView(33 * view)
    const worstError = ({ data }) => {
      let worst = 0
      for (let i = 0; i < data.length; i++) {
        if (i % 4 === 3) continue
        const place = formula((i >> 2) % WIDTH, HEIGHT - 1 - Math.floor(i / 4 / WIDTH), i % 4)
        const between = Math.min(Math.max(place - 0.5, 0), 3)
        const [lower, upper] = [Math.floor, Math.ceil].map((round) => truth.toLinear(color(round(between))[i % 4]))
        worst = Math.max(worst, Math.abs(data[i] - truth.toByte(lower + (upper - lower) * (between % 1))))
      }
      return worst
    }
    expect(worstError(await show(lenticular({ ...options, blend: true }), paintedViews(4, color)))).toBeLessThan(1)
    expect(worstError(await show(lenticular(options), paintedViews(4, color)))).toBeGreaterThan(20)
  })
})

describe('the low-pass filter', () => {
  /** View 0 is a grey wave and the others are black. Returns the mean of the green sub-pixels that view 0 has. */
  async function meanSeen(display, views, formula, wave) {
    const paint = (view, x, y) => Array(3).fill(view === 0 ? 128 + 120 * wave(x, y) : 0)
    const picture = await show(display, paintedViews(views, paint, [WIDTH, HEIGHT]))
    const seen = []
    for (let y = 4; y < HEIGHT - 4; y++) {
      for (let x = 4; x < WIDTH - 4; x++) if (formula(x, y, 1) < 1) seen.push(pixelAt(picture, x, HEIGHT - 1 - y)[1])
    }
    const mean = seen.reduce((a, b) => a + b) / seen.length
    return { mean, swing: (Math.max(...seen) - Math.min(...seen)) / 2 }
  }

  // Each wave has a crest on every sub-pixel of view 0, so unfiltered it passes for flat white.
  it.each([
    ['rows', (lowPass) => interleaved({ lowPass }), 2, truth.interleaving.rows, (_x, y) => y / 2],
    [
      'a checkerboard',
      (lowPass) => interleaved({ pattern: 'checkerboard', lowPass }),
      2,
      truth.interleaving.checkerboard,
      (x, y) => (x + y) / 2,
    ],
    ['across lenses', (lowPass) => alioscopy({ lowPass }), 8, truth.alioscopyPanel(), (x, y) => (3 * x + y - 6) / 8],
    ['along lenses', (lowPass) => alioscopy({ lowPass }), 8, truth.alioscopyPanel(), (x, y) => (x + 3 * y - 2) / 8],
  ])('removes what would alias, and keeps coarse detail: %s', async (_name, display, views, formula, cycles) => {
    const fine = (x, y) => Math.cos(2 * Math.PI * cycles(x, y))
    expect((await meanSeen(display(false), views, formula, fine)).mean).toBeGreaterThan(245)
    // The box has a zero there, but bilinear taps between texels let up to a quarter of so fine a wave through.
    expect(Math.abs((await meanSeen(display(true), views, formula, fine)).mean - 128)).toBeLessThan(120 / 4)
    const coarse = (x, y) => Math.cos((2 * Math.PI * (x + y)) / 24)
    expect((await meanSeen(display(true), views, formula, coarse)).swing).toBeGreaterThan(0.9 * 120)
  })
})
