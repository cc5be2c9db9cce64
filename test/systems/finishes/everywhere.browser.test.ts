import { quilt } from 'relievo'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { gap, pixelAt, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { addEveryFinish } from './every-finish.ts'

const stage = createStage()
afterAll(() => stage.renderer.dispose())
beforeEach(() => stage.clear())

const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }))

/** The mean column of one channel, in each of four tiles side by side. */
function centresOf({ data }, channel) {
  const [sums, moments] = [new Float64Array(4), new Float64Array(4)]
  for (let i = 0; i < 96 * 96; i++) {
    sums[Math.floor(i / 24) % 4] += data[4 * i + channel]
    moments[Math.floor(i / 24) % 4] += data[4 * i + channel] * ((i % 24) + 0.5)
  }
  return [...moments].map((moment, view) => moment / sums[view])
}

test('a worker draws the same picture, and so does a restored context', async () => {
  const worker = new Worker(new URL('./finishes.worker.ts', import.meta.url), { type: 'module' })
  const answer = next(worker, 'message')
  await addEveryFinish(stage.world)
  const picture = await stage.draw()
  expect([pixelAt(picture, 48, 48), pixelAt(picture, 54, 48)]).toEqual([
    [0, 255, 0, 255],
    [255, 0, 0, 255],
  ])
  const { data } = await answer
  worker.terminate()
  expect([data.problems, shareDiffering(data.picture, picture)]).toEqual([[], 0])

  const extension = stage.gl.getExtension('WEBGL_lose_context')
  extension.loseContext()
  await next(stage.canvas, 'webglcontextlost')
  setTimeout(() => extension.restoreContext())
  await next(stage.canvas, 'webglcontextrestored')
  expect(shareDiffering(await stage.draw(), picture)).toBe(0)
})

test.each([false, true])('drawn and synthesised views have them all, with throughWalls %s', async (throughWalls) => {
  const { camera, box, decal } = await addEveryFinish(stage.world)
  const display = quilt({ columns: 4, rows: 1 })
  stage.put(camera, { Multiview: { views: 4, references: 'ends', viewCone: 0.06, focusDistance: 6, display } })
  stage.put(box, { Outline: { throughWalls } })
  // A point at two thirds of the focus distance moves against the eye by half of its slope.
  const expected = [0, 1, 2, 3].map((view) => 12 - (24 * Math.tan(0.06 * (view / 3 - 0.5))) / Math.tan(Math.PI / 8))
  const picture = await stage.draw()
  for (const channel of [0, 1]) expect(gap(centresOf(picture, channel), expected)).toBeLessThan(0.3)

  // Views that are kept from frame to frame must follow a decal that moves, and an outline that changes.
  stage.renderer.render(0)
  stage.put(decal, { Transform: { position: [0, 1, 2] } })
  stage.put(box, { Outline: { color: [0, 0, 1] } })
  const changed = await stage.draw()
  expect([0, 1].flatMap((channel) => centresOf(changed, channel))).toEqual(new Array(8).fill(NaN))
  expect(gap(centresOf(changed, 2), expected)).toBeLessThan(0.3)
})
