import { removeComponent, removeEntity } from 'bitecs'
import { showOnCanvas } from 'relievo'
import { afterEach, expect, it } from 'vitest'
import { pixelAt, shareDiffering } from '../../support/pictures.ts'
import { createQuiltStage } from '../multiview/quilt-stage.ts'

const stage = createQuiltStage()
const { renderer, world } = stage
afterEach(stage.clear)

const canvasOf = (width, height) => Object.assign(document.createElement('canvas'), { width, height })
const pixelsOf = (canvas) => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)

it.each([1, 4])(
  'shows an ordinary view on a second canvas, at %i times the size, and leaves the first as it was',
  async (k) => {
    // 1 m at 5 m is 10 pixels of a picture that is 48 high.
    const card = stage.addCard([1, 0, 0], [1, 1, -5], [1, 1])
    const camera = stage.addCamera({ references: 'all' }, { clearColor: [0, 0, 1] })
    const alone = await stage.draw()
    const second = canvasOf(64 * k, 48 * k)
    const stop = showOnCanvas(renderer, camera, second)
    const redAt = (...points) =>
      points.map(([x, y]) => pixelAt(pixelsOf(second), x * k, y * k).join() === '255,0,0,255')
    renderer.render()
    expect(redAt([38, 10], [45, 17], [35, 14], [48, 14], [42, 7], [42, 20])).toEqual([
      true,
      true,
      false,
      false,
      false,
      false,
    ])
    expect(pixelAt(pixelsOf(second), 2, 2)).toEqual([0, 0, 255, 255])
    expect(shareDiffering(renderer.readPixels(), alone, 0)).toBe(0)

    stage.Transform.x[card] = -1
    renderer.render()
    expect(redAt([22, 14], [42, 14])).toEqual([true, false])
    stop()
    stage.Transform.x[card] = 1
    renderer.render()
    expect(redAt([22, 14], [42, 14]), 'once stopped').toEqual([true, false])
  },
)

it('stops with its camera, and refuses what is no camera or no free canvas', async () => {
  const camera = stage.addCamera()
  expect(() => showOnCanvas(renderer, stage.add(), canvasOf(4, 4))).toThrow('has no Camera')
  expect(() => showOnCanvas(renderer, camera, stage.canvas)).toThrow("no context other than '2d'")
  showOnCanvas(renderer, camera, canvasOf(4, 4))
  removeComponent(world, camera, stage.Multiview)
  renderer.render()
  expect(renderer.stats.referenceViews).toBe(2)
  removeEntity(world, camera)
  stage.add({ Camera: {} })
  renderer.render()
  renderer.render()
  expect(renderer.stats.referenceViews).toBe(1)
})
