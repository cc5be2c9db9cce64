import { loadEnvironment, quilt } from 'relievo'
import { expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../support/flat-scene.ts'
import { addFullScene } from '../support/full-scene.ts'
import { wrap } from '../support/gl-spy.ts'
import { savePicture, shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

function losable(options) {
  const stage = createStage(options)
  const extension = stage.gl.getExtension('WEBGL_lose_context')
  // The browser allows a restore only once the event's task has ended.
  const next = (type) =>
    new Promise((resolve) => stage.canvas.addEventListener(type, () => setTimeout(resolve), { once: true }))
  return {
    ...stage,
    lose() {
      const lost = next('webglcontextlost')
      extension.loseContext()
      return lost
    },
    restore() {
      const restored = next('webglcontextrestored')
      extension.restoreContext()
      return restored
    },
  }
}

test('after a loss between frames, and one in the middle of a bake, the picture is the same', async () => {
  const stage = losable({ size: [128, 64] })
  const { camera, crate } = addFullScene(stage)
  stage.put(camera, { Multiview: { views: 4, references: 'ends', display: quilt({ columns: 2, rows: 2 }) } })
  const before = await stage.draw()
  await savePicture('full-scene', before)

  await stage.lose()
  const { frame } = stage.renderer.stats
  stage.renderer.render(1 / 60)
  expect(stage.renderer.stats.frame).toBe(frame)
  expect(stage.renderer.pick(10, 10)).toBeNull()
  expect(() => stage.renderer.readPixels()).toThrow('context is lost')
  await stage.restore()

  // The first draws on a new context are the environment's bake.
  let [draws, lost] = [0, null]
  wrap(stage.gl, 'drawArrays', (draw, ...args) => (++draws === 2 ? (lost = stage.lose()) : draw(...args)))
  const ready = stage.renderer.ready()
  await expect.poll(() => lost !== null).toBe(true)
  await lost
  await stage.restore()
  await ready

  expect(shareDiffering(await stage.draw(), before, 0)).toBe(0)
  expect(stage.problems).toEqual([])
  stage.Mesh.visible[crate] = false
  expect(shareDiffering(await stage.draw(), before, 0)).toBeGreaterThan(0.01)
})

test('what a game adds while the context is lost is there afterwards, and its system is set up on each new regl', async () => {
  const stage = losable({ size: [32, 32] })
  addFlatCamera(stage)
  const regls = new Set()
  stage.renderer.addSystem({ name: 'own', setup: (regl) => (regls.add(regl), () => {}) })
  for (let round = 1; round <= 4; round++) {
    await stage.lose()
    addCard(stage, unlit([round % 2, 1, 0]), [0, 0, round])
    await stage.restore()
    expect(shownAt(await stage.draw(), 0, 0)).toEqual([255 * (round % 2), 255, 0, 255])
  }
  expect(regls.size).toBe(5)
})

test('a file that finishes loading while the context is lost is drawn afterwards', async () => {
  const stage = losable({ size: [16, 16] })
  addFlatCamera(stage)
  // A Radiance file of 4 × 2 texels, all pure green.
  const file = new Blob([
    '#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 2 +X 4\n',
    new Uint8Array(32).map((_, i) => [0, 128, 0, 129][i % 4]),
  ])
  const [map] = await Promise.all([loadEnvironment(file), stage.lose()])
  stage.add({ Environment: { map } })
  stage.renderer.render(0)
  await stage.restore()
  const [red, green] = shownAt(await stage.draw(), 0, 0)
  expect(green).toBeGreaterThan(250)
  expect(red).toBeLessThan(20)
})

test('ready waits for a lost context, and lets go when the renderer is disposed of', async () => {
  const stage = losable({ size: [8, 8] })
  await stage.lose()
  let settled = false
  const ready = stage.renderer.ready().then(() => (settled = true))
  await new Promise((resolve) => setTimeout(resolve, 20))
  expect(settled).toBe(false)
  stage.renderer.dispose()
  await ready
  expect(() => stage.renderer.render(0)).toThrow('render: the renderer has been disposed of.')
})
