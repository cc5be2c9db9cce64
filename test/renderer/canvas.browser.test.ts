import { createWorld } from 'bitecs'
import { createRenderer } from 'relievo'
import { afterEach, expect, test, vi } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../support/flat-scene.ts'
import { pixelAt } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const RED = [255, 0, 0, 255]
const laidOut = () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)))
afterEach(() => {
  vi.unstubAllGlobals()
  document.body.replaceChildren()
})

function inPage(css) {
  const canvas = document.body.appendChild(document.createElement('canvas'))
  canvas.style.cssText = css
  const stage = createStage({ size: null, canvas })
  addFlatCamera(stage)
  return { ...stage, card: addCard(stage, unlit([1, 0, 0]), [2, 0, 0]) }
}

test('the buffer follows the element in device pixels, and a change of monitor', async () => {
  const stage = inPage('width: 80px; height: 40px')
  for (const ratio of [1.25, 3, 1]) {
    vi.stubGlobal('devicePixelRatio', ratio)
    const pixels = await stage.draw()
    expect([pixels.width, pixels.height]).toEqual([80 * ratio, 40 * ratio])
    expect([pixelAt(pixels, 40 * ratio - 1, 20 * ratio)[0], pixelAt(pixels, 40 * ratio, 20 * ratio)[0]]).toEqual([
      0, 255,
    ])
    expect([stage.renderer.pick(39, 20), stage.renderer.pick(41, 20)?.entity]).toEqual([null, stage.card])
  }
  stage.canvas.style.cssText = 'width: 50px; height: 60px; padding: 5px; box-sizing: border-box'
  await laidOut()
  expect(await stage.draw()).toMatchObject({ width: 40, height: 50 })
})

test('a canvas that CSS gives no size does not grow from frame to frame', async () => {
  vi.stubGlobal('devicePixelRatio', 2)
  const stage = inPage('')
  for (let i = 0; i < 3; i++) await stage.draw().then(laidOut)
  expect([stage.canvas.clientWidth, stage.canvas.clientHeight, stage.canvas.width]).toEqual([300, 150, 600])
})

test.each(['display: none', 'width: 0; height: 0'])(
  'with %s nothing is drawn and nothing fails; shown, it resumes',
  async (hidden) => {
    const stage = inPage(hidden)
    for (let round = 0; round < 2; round++) {
      stage.canvas.style.cssText = hidden
      await laidOut()
      await stage.draw()
      expect(stage.renderer.stats.drawCalls).toBe(0)
      stage.canvas.style.cssText = 'width: 32px; height: 32px'
      expect(shownAt(await stage.draw(), 2, 0)).toEqual(RED)
    }
    expect(stage.problems).toEqual([])
  },
)

test('two worlds on two canvases are independent, and may share assets', async () => {
  const [a, b] = [createStage({ size: [16, 16] }), createStage({ size: [24, 24] })]
  const material = unlit([1, 0, 0])
  for (const stage of [a, b]) addFlatCamera(stage)
  expect(addCard(a, material, [-2, 0, 0])).toBe(addCard(b, material, [2, 0, 0]))
  const sides = async (stage) =>
    [-2, 2].map(
      (
        (pixels) => (x) =>
          shownAt(pixels, x, 0)[0]
      )(await stage.draw()),
    )
  expect([await sides(a), await sides(b)]).toEqual([
    [255, 0],
    [0, 255],
  ])
  a.renderer.dispose()
  expect(await sides(b)).toEqual([0, 255])
})

test('a canvas takes one renderer at a time, and another after dispose', async () => {
  const first = createStage({ size: [16, 16] })
  addFlatCamera(first)
  addCard(first, unlit([0, 1, 0]))
  await first.draw()
  expect(() => createRenderer({ world: createWorld(), canvas: first.canvas })).toThrow('has a renderer already')
  first.renderer.dispose()
  const second = createStage({ size: [16, 16], canvas: first.canvas })
  addFlatCamera(second)
  addCard(second, unlit([1, 0, 0]))
  expect(shownAt(await second.draw(), 0, 0)).toEqual(RED)
})

test('an OffscreenCanvas keeps its own size, and a senseless size is refused', async () => {
  const stage = createStage({ size: null, canvas: new OffscreenCanvas(20, 10) })
  addFlatCamera(stage)
  expect(await stage.draw()).toMatchObject({ width: 20, height: 10 })
  expect(() => stage.renderer.setSize([10.5, 3])).toThrow('whole pixels (got [10.5, 3])')
  expect(() => stage.renderer.setSize([1e6, 1e6])).toThrow('over the limit')
})
