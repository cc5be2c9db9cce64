import { afterAll, expect, test } from 'vitest'
import { addCard, addFlatCamera, unlit } from '../../support/flat-scene.ts'
import { pixelAt, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [32, 32] })
afterAll(() => stage.renderer.dispose())

test('exposure brings an even picture to middle grey, at its own pace and within its limits', async () => {
  const camera = addFlatCamera(stage, { toneMapping: 'none' })
  const material = unlit([0.03, 0.03, 0.03])
  addCard(stage, material, [0, 0, 0], 40)
  const off = (pixels, light) => Math.abs(pixelAt(pixels, 16, 16)[1] - srgbByte(light))
  expect(off(await stage.draw(), 0.03)).toBeLessThanOrEqual(1)
  stage.put(camera, { AutoExposure: { seconds: 0.5 } })
  expect(off(await stage.draw(), 0.18)).toBeLessThanOrEqual(1)

  // Two stops brighter, of which 1/e is left after `seconds`, at any frame rate.
  material.baseColor = [0.12, 0.12, 0.12]
  for (const dt of [0.1, 0.15, 0.25]) stage.renderer.render(dt)
  expect(off(stage.renderer.readPixels(), 0.18 * 4 ** (1 / Math.E))).toBeLessThanOrEqual(1)

  material.baseColor = [0.01, 0.01, 0.01]
  stage.put(camera, { AutoExposure: { max: 4 }, Camera: { exposure: 2 } })
  expect(off(await stage.draw(), 0.08)).toBeLessThanOrEqual(1)
  expect(() => stage.put(camera, { AutoExposure: { min: 8 } })).toThrow('min must be at most max')
})
