import { plane, standardMaterial } from 'relievo'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { psnr } from '../../../bench/harness/metrics.ts'
import { hostOf } from '../../../src/runtime/host.ts'
import { castViews } from '../../reference/multiview-truth.ts'
import { savePicture } from '../../support/pictures.ts'
import { createQuiltStage, SIZE, strays } from './quilt-stage.ts'

const stage = createQuiltStage()
const { add, addCamera, addCard, drawViews, renderer, world } = stage
const { stats } = renderer
afterEach(stage.clear)

const worstPsnr = (views, truth) => Math.min(...views.map((view, i) => psnr(view, truth[i])))

/** A wall, and enough triangles for 'auto' to synthesise. */
function addScene(Camera = {}) {
  addCard([0.1, 0.15, 0.2], [0, 0, -10], [60, 20])
  const geometry = plane({ width: 0.1, depth: 0.1, segments: 60 })
  add({ Mesh: { geometry, material: standardMaterial({ unlit: true }) }, Transform: { position: [0, -1, -11] } })
  return addCamera({ viewCone: 0.1 }, Camera)
}

/** The share of the views in which blended things are shaded, in a frame with no trial. */
function shareDrawn(camera) {
  const { translucent } = hostOf('a test', stage.canvas).loopFor('a test').context.frame
  const draw = vi.spyOn(translucent, 'draw')
  const counts = [1e-6, 0].map((y) => {
    draw.mockClear()
    stage.Transform.y[camera] = y
    renderer.render(0)
    return draw.mock.calls.length
  })
  draw.mockRestore()
  return Math.min(...counts) / 8
}

describe("blended things under 'auto'", () => {
  it.each([true, false])(
    'are drawn for the references only, and keep their own parallax (antialias %s)',
    async (antialias) => {
      const camera = addScene({ antialias })
      addCard([0.4, 0.2, 0.2, 0.5], [-1, 0, -2.5], [1, 0.8], 0.3)
      addCard([0.2, 0.4, 0.2, 0.5], [2, 0, -7], [2, 2], -0.2)
      addCard([0.2, 0.2, 0.3], [1, 0, -3], [0.3, 0.5])
      const [views, truth] = [await drawViews(camera), castViews(world, camera, SIZE)]
      await savePicture('multiview-shared-layer', views.whole)
      expect(shareDrawn(camera)).toBe(2 / 8)
      expect(views.flatMap((view, i) => strays(view, truth[i]))).toEqual([])
      expect(worstPsnr(views, truth)).toBeGreaterThan(37)
      expect(strays(views[0], truth[3]).length, 'control').toBeGreaterThan(10)
    },
  )

  it('include sprites and text', async () => {
    const camera = addScene()
    add({ Transform: { position: [-1, 0, -2.5] }, Sprite: { color: [0.4, 0.3, 0.2, 0.6], size: [0.6, 0.6] } })
    add({ Transform: { position: [0.6, 0, -3] }, Text: { value: 'Hi', size: 0.8, color: [0.3, 0.4, 0.3, 1] } })
    const [truth, views] = [
      await drawViews(camera, { references: 'all' }),
      await drawViews(camera, { references: 'auto' }),
    ]
    await savePicture('multiview-shared-effects', views.whole)
    expect(shareDrawn(camera)).toBe(2 / 8)
    expect(worstPsnr(views, truth)).toBeGreaterThan(42)
    expect(psnr(truth[0], truth[3]), 'control').toBeLessThan(36)
  })

  it('are drawn in every view where they show through each other from far apart', async () => {
    const camera = addScene()
    addCard([0, 0, 0, 0.1], [0, 0, -1.5], [9, 9])
    for (let i = -4; i <= 4; i++) addCard([1, 1, 1, 0.9], [1.5 * i, 0, -9], [0.7, 6])
    const [truth, views] = [
      await drawViews(camera, { references: 'all' }),
      await drawViews(camera, { references: 'auto' }),
    ]
    expect([stats.referenceViews, shareDrawn(camera)]).toEqual([2, 1])
    expect(worstPsnr(views, truth)).toBeGreaterThan(45)
  })
})
