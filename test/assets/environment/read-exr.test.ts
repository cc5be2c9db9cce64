import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { loadEnvironment } from 'relievo'
import { expect, test } from 'vitest'
import { readExr } from '../../../src/assets/environment/read-exr.ts'
import { floatsOf } from '../../../src/assets/environment/rows.ts'
import { floats, writeExr } from './write-exr.ts'

const ramps = { R: (x) => 20 + x, G: (_, y) => 20 + y, B: () => 3 }
const within = (layer, channels) => Object.fromEntries(Object.entries(channels).map(([c, f]) => [`${layer}.${c}`, f]))
const flat = (value) => ({ R: () => value, G: () => value, B: () => value })
const firstPixel = (options, layer = '') =>
  Array.from(floatsOf(readExr('a.exr', writeExr({ data: [0, 0, 2, 1], ...options }), layer)).slice(0, 3))

test('any windows, tiles and row order give the display window, black where nothing is stored', () => {
  const [corner, side] = [fc.integer({ min: -2, max: 2 }), fc.integer({ min: 5, max: 9 })]
  const window = fc.tuple(corner, corner, side, side)
  const tile = fc.option(fc.tuple(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1, max: 12 })))
  const property = fc.property(window, window, tile, fc.boolean(), (data, display, tile, bottomFirst) => {
    const expected = []
    for (let y = display[1]; y < display[1] + display[3]; y++) {
      for (let x = display[0]; x < display[0] + display[2]; x++) {
        const stored = x >= data[0] && x < data[0] + data[2] && y >= data[1] && y < data[1] + data[3]
        expected.push(...(stored ? [20 + x, 20 + y, 3] : [0, 0, 0]))
      }
    }
    const file = writeExr({ channels: { ...ramps, A: () => 1 }, data, display, tile, bottomFirst })
    expect(Array.from(floatsOf(readExr('a.exr', file, '')))).toEqual(expected)
  })
  fc.assert(property, { seed: 1 })
})

// OpenEXR's own tools made these from `ramps` at 40 × 20.
test.each(['piz-mipmaps', 'zip-two-parts'])('%s.exr holds its ramps', (name) => {
  const rows = readExr(name, readFileSync(new URL(`fixtures/${name}.exr`, import.meta.url)), '')
  const expected = Array.from({ length: 800 }, (_, i) => [20 + (i % 40), 20 + Math.floor(i / 40), 3]).flat()
  expect(Array.from(floatsOf(rows))).toEqual(expected)
})

test('the layer that is plainly the picture is read, or the one that is asked for', () => {
  const passes = { ...within('Vue é.AO', flat(1)), ...within('Vue é.Combined', flat(2)), 'Vue é.Normal.Y': () => 9 }
  expect(firstPixel({ channels: passes })).toEqual([2, 2, 2])
  expect(firstPixel({ channels: passes }, 'Vue é.AO')).toEqual([1, 1, 1])
  expect(firstPixel({ channels: { ...passes, ...flat(5) } })).toEqual([5, 5, 5])
  expect(firstPixel({ channels: { Y: () => 7, A: () => 1 } })).toEqual([7, 7, 7])
})

test('ACEScg is converted by the published matrix', () => {
  const chromaticities = ['chromaticities', floats(0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767)]
  const pixel = firstPixel({ channels: { ...flat(1), R: () => 2 }, more: { chromaticities } })
  ;[1 + 1.70505, 1 - 0.13026, 1 - 0.024].forEach((value, c) => expect(pixel[c]).toBeCloseTo(value, 2))
})

test.each([
  [
    'two equal layers',
    { channels: { ...within('day', flat(1)), ...within('night', flat(2)) } },
    "one of 'day', 'night'",
  ],
  ['luminance and chroma', { channels: { Y: () => 1, RY: () => 0, BY: () => 0 } }, 'save it as RGB'],
  ['cube faces', { channels: flat(1), more: { envmap: ['envmap', [1]] } }, 'cube faces'],
  ['an unknown codec', { channels: flat(1), more: { compression: ['compression', [10]] } }, 'number 10'],
  ['no pixels in the frame', { channels: flat(1), display: [9, 9, 2, 1] }, 'outside its display window'],
])('a file with %s is refused with the cause', (_, options, cause) => {
  expect(() => firstPixel(options)).toThrow(new RegExp(`^a.exr: .*${cause}`))
})

test('a file that is cut anywhere is refused', () => {
  const file = writeExr({ channels: ramps, data: [0, 0, 4, 2], tile: [2, 2] })
  for (let length = 5; length < file.length; length++) {
    expect(() => readExr('a.exr', file.slice(0, length), '')).toThrow('a.exr: this OpenEXR file cannot be read')
  }
})

test('a picture that cannot be a panorama gives a warning', async () => {
  const warnings = []
  for (const width of [128, 86]) {
    const file = writeExr({ channels: { Y: () => 1 }, data: [0, 0, width, 64], tile: [128, 64] })
    await loadEnvironment(file, { onWarning: (message) => warnings.push(message) })
  }
  expect(warnings).toEqual([expect.stringContaining('86 × 64')])
})
