import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { planRun } from '../../bench/harness/arguments.ts'
import { markdownTable } from '../../bench/harness/markdown.ts'
import { psnr, rmse, ssim } from '../../bench/harness/metrics.ts'
import { parse, stringify } from '../../bench/harness/serialise.ts'
import { summarise } from '../../bench/harness/timing.ts'

function grey(value, width = 24, height = 16) {
  const data = new Uint8Array(width * height * 4).map((_, i) =>
    i % 4 === 3 ? 255 : value((i >> 2) % width, Math.floor(i / 4 / width)),
  )
  return { width, height, data }
}

describe('metrics', () => {
  it('scores only the masked pixels, in every channel', () => {
    expect(rmse([0, 0, 9, 9], [3, 3, 0, 0], [1, 0])).toBe(3)
    expect(rmse([0, 0], [3, 4])).toBeCloseTo(Math.sqrt(12.5))
  })

  it('gives the PSNR of a known offset, without counting alpha', () => {
    expect(
      psnr(
        grey(() => 100),
        grey(() => 110),
      ),
    ).toBeCloseTo(20 * Math.log10(25.5))
  })

  it('gives the closed-form SSIM of flat pictures and of an inverted chequer', () => {
    const [c1, c2] = [2.55 ** 2, 7.65 ** 2]
    expect(
      ssim(
        grey(() => 50),
        grey(() => 100),
      ),
    ).toBeCloseTo((10_000 + c1) / (12_500 + c1), 6)
    const chequer = (phase) => grey((x, y) => ((x + y + phase) % 2 ? 110 : 90))
    expect(ssim(chequer(0), chequer(1))).toBeCloseTo((c2 - 200) / (c2 + 200), 4)
  })

  it('refuses pictures of different shapes', () => {
    expect(() =>
      psnr(
        grey(() => 0, 24, 16),
        grey(() => 0, 16, 24),
      ),
    ).toThrow('differ in size')
  })
})

it('summarises by quartiles, which an outlier does not move', () => {
  expect(summarise([4, 1000, 2, 1, 3])).toEqual({ median: 3, spread: 1 })
})

it('keeps typed arrays and non-finite numbers through the cache', () => {
  const values = fc.record({
    floats: fc.float32Array(),
    nested: fc.array(fc.uint8Array()),
    far: fc.constantFrom(Infinity, NaN, null),
  })
  fc.assert(
    fc.property(values, (value) => void expect(parse(stringify(value))).toEqual(value)),
    { seed: 1, numRuns: 30 },
  )
  expect(parse(stringify(new Uint16Array([1, 2, 3]).subarray(1)))).toEqual(new Uint16Array([2, 3]))
})

it('prints a table whose rows have different columns', () => {
  expect(markdownTable([{ a: 0.12345 }, { a: 20000, b: 'x' }]).split('\n')).toEqual([
    '| a      | b   |',
    '| ------ | --- |',
    '| 0.123  |     |',
    '| 20,000 | x   |',
  ])
})

describe('the command line', () => {
  it('runs the short set on both rasterisers by default, and every suite with --all', () => {
    expect(planRun([], ['a', 'frame'])).toMatchObject({ suites: ['frame'], rasterisers: ['swiftshader', 'llvmpipe'] })
    expect(planRun(['--all'], ['a', 'frame'])).toMatchObject({ suites: ['a', 'frame'], options: {} })
  })

  it('takes suites, a rasteriser and options', () => {
    expect(planRun(['--rasteriser', 'llvmpipe', 'b', '--rounds=3', '--fresh'], ['a', 'b'], 'swiftshader')).toEqual({
      suites: ['b'],
      rasterisers: ['llvmpipe'],
      fresh: true,
      options: { rounds: '3' },
    })
  })

  it('names what it does not know', () => {
    expect(() => planRun(['c'], ['a', 'b'])).toThrow("no suite 'c'. There are: a, b")
    expect(() => planRun(['--rasteriser=gpu'], ['a'])).toThrow("got 'gpu'")
  })
})
