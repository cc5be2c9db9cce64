import { loadLut } from 'relievo'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { gap, shareDiffering, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { bytesOf, cubeRows, cubeText } from './cube-text.ts'

const stage = createStage({ size: [32, 32] })
afterAll(() => stage.renderer.dispose())

/** Three cards, and then the clear colour. */
const COLORS = [
  [0.5, 0.2, 0.05],
  [0.18, 0.18, 0.18],
  [0.03, 0.3, 0.6],
  [0.1, 0.4, 0.2],
]
const luminance = ([r, g, b]) => 0.2126 * r + 0.7152 * g + 0.0722 * b
const lutOf = (header, rows) => loadLut(bytesOf(cubeText(header, rows)))
let camera

beforeEach(() => {
  stage.clear()
  camera = addFlatCamera(stage, { clearColor: COLORS[3] })
  for (let i = 0; i < 3; i++) addCard(stage, unlit(COLORS[i]), [2 * i - 3, 0, 0], 1.9)
})

async function graded(ColorGrading) {
  stage.put(camera, { ColorGrading })
  const picture = await stage.draw()
  return COLORS.map((_, i) => shownAt(picture, 2 * i - 3, 0).slice(0, 3))
}

test('neutral settings change nothing, and nor does the identity table', async () => {
  const before = await stage.draw()
  await graded({})
  expect(shareDiffering(await stage.draw(), before, 0)).toBe(0)
  await graded({ lut: await lutOf(['LUT_3D_SIZE 6'], cubeRows(6)) })
  expect(shareDiffering(await stage.draw(), before, 1)).toBe(0)
})

test('contrast and saturation follow their formulas, in the clear colour too', async () => {
  const expected = COLORS.flatMap((color) => {
    const steep = color.map((x) => 0.18 * (x / 0.18) ** 1.4)
    return steep.map((x) => srgbByte(luminance(steep) + 0.5 * (x - luminance(steep))))
  })
  expect(gap((await graded({ contrast: 1.4, saturation: 0.5 })).flat(), expected)).toBeLessThan(1.5)
  expect(gap(COLORS.flat().map(srgbByte), expected)).toBeGreaterThan(20)
})

test('white balance turns grey warm, cool or magenta, at about the same brightness', async () => {
  const [, warm] = await graded({ temperature: 1 })
  const [, cool] = await graded({ temperature: -1 })
  const [, magenta] = await graded({ temperature: 0, tint: 1 })
  expect(warm[0] - warm[2]).toBeGreaterThan(25)
  expect(cool[2] - cool[0]).toBeGreaterThan(25)
  expect(Math.min(magenta[0], magenta[2]) - magenta[1]).toBeGreaterThan(10)
  for (const bytes of [warm, cool, magenta]) expect(Math.abs(luminance(bytes) - srgbByte(0.18))).toBeLessThan(4)
})

test('a shaper and a cube map the shown colour, within their ranges and by their intensity', async () => {
  const look = ([r, g, b]) => [b, 1 - r, g * r]
  const header = ['LUT_1D_SIZE 2000', 'LUT_1D_INPUT_RANGE 0 2', 'LUT_3D_SIZE 17', 'LUT_3D_INPUT_RANGE 0 0.5']
  const shaper = Array.from({ length: 2000 }, (_, i) => new Array(3).fill(0.5 * ((2 * i) / 1999) ** 2))
  const lut = await lutOf(header, [...shaper, ...cubeRows(17, look)])
  for (const lutIntensity of [1, 0.4]) {
    const expected = COLORS.flatMap((color) => {
      const bytes = color.map(srgbByte)
      return look(bytes.map((x) => (x / 255) ** 2)).map((x, i) => bytes[i] + lutIntensity * (255 * x - bytes[i]))
    })
    expect(gap((await graded({ lut, lutIntensity })).flat(), expected)).toBeLessThan(1.5)
  }
})

test('a bad value is refused by set, and reported from a column', async () => {
  expect(() => stage.put(camera, { ColorGrading: { lut: 'a.cube' } })).toThrow('lut must be a table, from loadLut')
  stage.ColorGrading.contrast[camera] = NaN
  const picture = await stage.draw({ expectErrors: true })
  expect(stage.problems.at(-1).message).toMatch(/^ColorGrading on entity \d+: contrast must be .* is skipped/)
  expect(gap(shownAt(picture, -3, 0), COLORS[0].map(srgbByte))).toBeLessThan(1.5)
})
