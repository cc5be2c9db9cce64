// What anti-aliasing and 8-bit output must not spoil.
import { createGeometry, createTexture, plane, sphere, standardMaterial } from 'relievo'
import { beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, unlit } from '../../support/flat-scene.ts'
import { linearOf, savePicture, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIZE = 96
const stage = createStage({ size: [SIZE, SIZE] })
beforeEach(() => stage.clear())

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length
const channel = ({ data }, c) => [...data.filter((_, i) => i % 4 === c)]

test.each(['baseColorTexture', 'emissiveTexture'])(
  'no texel of the next tile of an atlas shows in a %s',
  async (map) => {
    // The middle tile of nine is green, and the others are red.
    const data = Uint8Array.from({ length: 36 }, (_, i) => (i >> 2 === 4 ? [0, 255, 0, 255] : [255, 0, 0, 255])[i & 3])
    const options = { filter: 'nearest', mipmaps: false, scale: [0.333, 0.333], offset: [0.3335, 0.3335] }
    const texture = createTexture({ width: 3, height: 3, data }, options)
    const look = map === 'emissiveTexture' ? { baseColor: [0, 0, 0], emissive: [1, 1, 1] } : {}
    const [geometry, material] = [plane(), standardMaterial({ unlit: true, ...look, [map]: texture })]
    for (let i = 0; i < 100; i++)
      stage.add({ Transform: { position: [(i % 10) - 4.5, 0, -Math.floor(i / 10)] }, Mesh: { geometry, material } })
    stage.add({ Transform: { position: [1, 2, 3], lookAt: [0, 0, -3] }, Camera: { toneMapping: 'none' } })
    const picture = await stage.draw()
    expect([0, 1].map((c) => Math.max(...channel(picture, c)))).toEqual([0, 255])
    texture.scale = [0.36, 0.36]
    expect(Math.max(...channel(await stage.draw(), 0))).toBeGreaterThan(100)
  },
)

test("a mesh's inner edges neither blur nor sharpen its texture", async () => {
  let seed = 3
  const data = Uint8Array.from({ length: 4 * 256 * 256 }, () => ((seed = (seed * 16807) % 2147483647) & 64 ? 255 : 0))
  const material = unlit([1, 1, 1], { baseColorTexture: createTexture({ width: 256, height: 256, data }) })
  addFlatCamera(stage)
  const card = addCard(stage, material, [0.03, 0.02, 0], 14)
  const whole = await stage.draw()
  stage.Mesh.geometry[card] = plane({ segments: 28 })
  const cut = await stage.draw()
  const contrastOf = (picture) => {
    const greens = channel(picture, 1)
    return Math.sqrt(mean(greens.map((green) => green * green)) - mean(greens) ** 2)
  }
  expect(contrastOf(whole)).toBeGreaterThan(10)
  expect(Math.abs(contrastOf(cut) / contrastOf(whole) - 1)).toBeLessThan(0.15)
})

test('the highlight on a small polished ball neither flashes nor fades as the ball moves', async () => {
  const material = standardMaterial({ baseColor: [1, 1, 1], metallic: 1, roughness: 0.08 })
  const ball = stage.add({ Transform: {}, Mesh: { geometry: sphere({ radius: 0.75, segments: 24 }), material } })
  stage.add({ Transform: { position: [1, 1, 2], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 0.01 } })
  addFlatCamera(stage)
  // A mirror ball of radius r has an intensity of E r² / 4 in every direction.
  const truth = (0.01 * (0.75 * 12) ** 2) / 4
  for (let step = 0; step < 6; step++) {
    stage.put(ball, { Transform: { position: [step / 72, step / 115, 0] } })
    const sum = SIZE * SIZE * mean(channel(await stage.draw(), 1).map(linearOf))
    expect.soft(sum / truth).toBeGreaterThan(0.6)
    expect.soft(sum / truth).toBeLessThan(1.5)
  }
})

test.each([
  ['a quick one', 0.004, 0.008],
  ['one that half floats hold in steps', 0.0051, 0.00535],
])('a dark gradient does not band: %s', async (_, from, to) => {
  const positions = [-4, -4, 0, 4, -4, 0, 4, 4, 0, -4, 4, 0]
  const colors = [from, to, to, from].flatMap((value) => [value, value, value])
  stage.add({
    Mesh: { geometry: createGeometry({ positions, colors, indices: [0, 1, 2, 0, 2, 3] }), material: unlit([1, 1, 1]) },
  })
  addFlatCamera(stage)
  const picture = await stage.draw()
  await savePicture(`dither-${from}`, picture)
  const greens = channel(picture, 1)
  const truths = Array.from({ length: SIZE }, (_, x) => srgbByte(from + ((to - from) * (x + 0.5)) / SIZE))
  const errorOf = (levelAt) => Math.sqrt(mean(truths.map((truth, x) => (levelAt(x) - truth) ** 2)))
  expect(errorOf((x) => mean(greens.filter((_, i) => i % SIZE === x)))).toBeLessThan(0.1)
  expect(errorOf((x) => Math.round(truths[x]))).toBeGreaterThan(0.15)
})

test('flat colours stay flat up to their edges, even between two levels', async () => {
  const levels = [20.4, 50.6, 90.3]
  addFlatCamera(stage)
  levels.forEach((level, i) => addCard(stage, unlit([0, linearOf(level), 0]), [0, 0, i], 8 - 2 * i))
  expect(new Set(channel(await stage.draw(), 1))).toEqual(new Set(levels.map(Math.round)))
})
