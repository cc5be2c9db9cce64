import { loadCalibration, loadQuilt, lookingGlass, preview } from 'relievo'
import { describe, expect, it } from 'vitest'
import { lookingGlassPanel } from '../../reference/interlacing.ts'
import { pixelAt, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { colorOfView, paintedViews, wrongSubpixels } from './flat-views.ts'

const stage = createStage()
const address = (name: string) => `/data/multiview/calibration/${name}.visual.json`

function show(size, display, pictures) {
  stage.clear()
  stage.renderer.setSize(size)
  stage.add({ Camera: {}, Multiview: { display, pictures } })
  return stage.draw()
}

describe("owners' calibrations", () => {
  it.each([
    ['8.9-inch', 45, [4, 1, 44, 42, 40, 38, 40, 38, 36]],
    ['16-inch-cells', 49, [7, 3, 4, 48, 43, 46, 2, 47, 0]],
  ])('give the views worked out for the %s', async (name, views, expected) => {
    const display = lookingGlass(await loadCalibration(address(name)))
    expect(display.suggested.views).toBe(views)
    const picture = await show([128, 256], display, paintedViews(views))
    const seen = [0, 0, 1, 0, 100, 200].flatMap((x, i, all) =>
      i % 2 ? [] : pixelAt(picture, x, 255 - all[i + 1]).slice(0, 3),
    )
    expect(seen).toEqual(expected.map((view, i) => colorOfView(view)[i % 3]))
  })

  it.each(['portrait', '8.9-inch', '16-inch-cells'])('hold over the whole panel of the %s', async (name) => {
    const json = await (await fetch(address(name))).json()
    const display = lookingGlass(json, { lowPass: false })
    const { views } = display.suggested
    const picture = await show([json.screenW.value, json.screenH.value], display, paintedViews(views))
    expect(stage.problems).toEqual([])
    expect(wrongSubpixels(picture, lookingGlassPanel(views, json), 1e-4)).toBe(0)
  })
})

it('shows each tile of a real quilt as a view', async () => {
  const picture = await loadQuilt('/data/multiview/quilts/example01.png', { columns: 4, rows: 8 })
  const context = new OffscreenCanvas(2048, 2048).getContext('2d')
  context.drawImage(picture.texture.source as ImageBitmap, 0, 0)
  const shown = await show([512, 256], preview({ view: 6 }), picture)
  await savePicture('real-quilt', shown)
  expect(shareDiffering(shown, context.getImageData(1024, 1536, 512, 256), 0)).toBe(0)
  expect(shareDiffering(shown, context.getImageData(1024, 256, 512, 256), 0)).toBeGreaterThan(0.05)
})
