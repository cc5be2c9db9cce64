import { removeEntity } from 'bitecs'
import { createTexture, updateTexture } from 'relievo'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { createStage } from '../../support/stage.ts'

let stage, material, card
beforeEach(() => {
  stage = createStage({ size: [8, 8] })
  addFlatCamera(stage, { antialias: false })
  card = addCard(stage, (material = unlit([1, 1, 1])))
})
afterEach(() => {
  stage.renderer.dispose()
  expect(stage.problems.filter(({ severity }) => severity === 'error')).toEqual([])
})

const grey = (level, side = 64) => ({ width: side, height: side, data: new Uint8Array(4 * side * side).fill(level) })
const page = (source) => createTexture(source, { mipmaps: false })
const memory = () => stage.renderer.stats.memory.textures

/** Draws a frame with the texture, as a game does. `ready` would free all that is idle. */
function show(texture) {
  material.baseColorTexture = texture
  stage.renderer.render()
  const uploaded = stage.renderer.stats.uploadedBytes
  return { uploaded, level: shownAt(stage.renderer.readPixels(), 0, 0)[0] }
}

test("a flipbook's pages are uploaded once, and freed when they have long been idle", () => {
  const levels = [50, 100, 150]
  const pages = levels.map((level) => page(grey(level)))
  for (const texture of pages) expect(show(texture).uploaded).toBeGreaterThanOrEqual(4 * 64 * 64)
  for (const [i, texture] of pages.entries()) {
    expect(show(texture)).toEqual({ level: levels[i], uploaded: expect.toSatisfy((bytes) => bytes < 2000) })
  }
  removeEntity(stage.world, card)
  for (let frame = 0; frame < 602; frame++) stage.renderer.render()
  expect(memory()).toBe(0)
})

test('idle textures keep within their budget, and the longest idle goes first', () => {
  const { data } = grey(9, 2048)
  const pages = Array.from({ length: 6 }, () => page({ width: 2048, height: 2048, data }))
  for (const texture of pages) show(texture)
  expect(memory()).toBe(5 * data.length)
  expect(show(pages[1]).uploaded).toBeLessThan(2000)
  expect(show(pages[0]).uploaded).toBeGreaterThanOrEqual(data.length)
})

test('a kept copy never shows old content', () => {
  const source = grey(50)
  const [first, other] = [page(source), page(grey(0))]
  show(first)
  show(other)
  source.data.fill(100)
  updateTexture(first)
  expect(show(first).level).toBe(100)
  show(other)
  source.data.fill(150)
  expect(show(page(source)).level).toBe(150)
})

test('a texture that is given a new source in every frame leaves none behind', () => {
  const texture = page(grey(0))
  for (let level = 1; level < 6; level++) {
    updateTexture(texture, grey(level))
    expect(show(texture).level).toBe(level)
  }
  expect(memory()).toBe(4 * 64 * 64)
})

test('ready frees what is idle', async () => {
  for (const level of [1, 2, 3]) show(page(grey(level)))
  expect(memory()).toBe(3 * 4 * 64 * 64)
  await stage.draw()
  expect(memory()).toBe(4 * 64 * 64)
})
