import { removeEntity } from 'bitecs'
import { createTexture, renderTexture, sphere } from 'relievo'
import { beforeEach, describe, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { gap, pixelAt, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 64] })
beforeEach(() => stage.clear())

const [RED, GREEN, BLUE, BLACK] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [0, 0, 0, 255],
]

test('a split screen and a minimap each show their own layers in their own viewport', async () => {
  const minimap = addFlatCamera(stage, { viewport: [0.75, 0, 0.25, 0.25], layers: 4, order: 1 })
  addFlatCamera(stage, { viewport: [0, 0, 0.5, 1], layers: 1 })
  addFlatCamera(stage, { viewport: [0.5, 0, 0.5, 1], layers: 2 })
  const cards = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ].map((color, i) => addCard(stage, unlit(color), [0, 0, i], 20, { layers: 1 << i }))
  const pixels = await stage.draw()
  expect([pixelAt(pixels, 31, 5), pixelAt(pixels, 32, 5), pixelAt(pixels, 48, 15), pixelAt(pixels, 48, 16)]).toEqual([
    RED,
    GREEN,
    BLUE,
    GREEN,
  ])
  expect(stage.renderer.pick(50, 5)).toMatchObject({ entity: cards[2], camera: minimap })
  expect(stage.renderer.pick(10, 5).entity).toBe(cards[0])
})

test('a camera with a transparent clear colour is laid over the one before it', async () => {
  addFlatCamera(stage, { layers: 1 })
  addFlatCamera(stage, { layers: 2, clearColor: [0, 0, 0, 0] })
  const backdrop = addCard(stage, unlit([1, 0, 0]), [0, 0, 5], 20)
  addCard(stage, unlit([0, 1, 0]), [0, 0, 0], 2, { layers: 2 })
  const pixels = await stage.draw()
  expect([shownAt(pixels, 0, 0), shownAt(pixels, 3, 3)]).toEqual([GREEN, RED])
  expect(stage.renderer.pick(2, 2).entity).toBe(backdrop)
})

test('a camera draws to a texture that a material shows in the same frame, the right way up', async () => {
  const target = renderTexture(24, 24)
  addFlatCamera(stage, { layers: 1 })
  addFlatCamera(stage, { target, clearColor: [0, 0, 0.2] })
  addCard(stage, unlit([0.5, 0.1, 0]), [-3, 3, 1], 2, { layers: 2 })
  addCard(stage, unlit([1, 1, 1], { baseColorTexture: target }))
  stage.renderer.render(0)
  const pixels = stage.renderer.readPixels()
  expect(gap(shownAt(pixels, -1.5, 1.5), [0.5, 0.1, 0].map(srgbByte))).toBeLessThan(1.5)
  expect(gap(shownAt(pixels, -1.5, -1.5), [0, 0, 0.2].map(srgbByte))).toBeLessThan(1.5)
  expect(shownAt(await stage.draw(), -3, 3)).toEqual(BLACK)
})

test('a render scale draws fewer pixels, and fills the same viewport', async () => {
  const camera = addFlatCamera(stage)
  addCard(stage, unlit([1, 0, 0]), [2, 2, 0])
  await stage.draw()
  const { targets } = stage.renderer.stats.memory
  stage.Camera.renderScale[camera] = 0.5
  const pixels = await stage.draw()
  expect([shownAt(pixels, 3.9, 3.9), shownAt(pixels, 0.3, 0.3), shownAt(pixels, -0.3, 0.3)]).toEqual([RED, RED, BLACK])
  expect(stage.renderer.stats.memory.targets).toBeLessThan(0.3 * targets)
})

describe('pick', () => {
  test('finds where the ray through a pixel meets a ball, 100 km out', async () => {
    stage.add({ Transform: { position: [1e5, 0, 5] }, Camera: { fovY: 1 } })
    const ball = stage.add({
      Transform: { position: [1e5, 0, 0] },
      Mesh: { geometry: sphere({ radius: 2, segments: 128 }), material: unlit([1, 1, 1]) },
    })
    await stage.draw()
    const ray = [((40.5 - 32) / 32) * Math.tan(0.5), ((32 - 20.5) / 32) * Math.tan(0.5), -1]
    const unit = ray.map((v) => v / Math.hypot(...ray))
    const distance = -5 * unit[2] - Math.sqrt(25 * unit[2] ** 2 - 21)
    const hit = stage.renderer.pick(40, 20)
    expect(hit.entity).toBe(ball)
    expect(
      gap(
        [...hit.position, hit.distance],
        [1e5 + distance * unit[0], distance * unit[1], 5 + distance * unit[2], distance],
      ),
    ).toBeLessThan(0.005)
    expect([stage.renderer.pick(1, 1), stage.renderer.pick(-5, 30), stage.renderer.pick(30, 64)]).toEqual([
      null,
      null,
      null,
    ])
  })

  test('sees through a cut-out, and never names a reused id', async () => {
    addFlatCamera(stage)
    const baseColorTexture = createTexture(
      { width: 2, height: 1, data: Uint8Array.of(9, 9, 9, 0, 9, 9, 9, 255) },
      { filter: 'nearest' },
    )
    const wall = addCard(stage, unlit([1, 0, 0]))
    const fence = addCard(stage, unlit([1, 1, 1], { baseColorTexture, alphaMode: 'mask' }), [0, 0, 1])
    await stage.draw()
    expect([stage.renderer.pick(24, 32).entity, stage.renderer.pick(40, 32).entity]).toEqual([wall, fence])
    removeEntity(stage.world, fence)
    expect(addCard(stage, unlit([0, 1, 0]), [30, 0, 0])).toBe(fence)
    expect(stage.renderer.pick(40, 32).entity).toBe(wall)
  })
})
