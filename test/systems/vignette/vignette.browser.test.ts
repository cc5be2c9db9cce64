import { removeComponent } from 'bitecs'
import { plane, quilt, standardMaterial } from 'relievo'
import { afterAll, expect, test } from 'vitest'
import { pixelAt, savePicture, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const [WIDTH, HEIGHT] = [24, 16]
const stage = createStage({ size: [8 * WIDTH, 6 * HEIGHT] })
afterAll(() => stage.renderer.dispose())

/** The worst gap, in each of the 48 views, from a grey wall darkened by the formula. */
function gaps(picture, intensity, start) {
  return Array.from({ length: 48 }, (_, view) => {
    let worst = 0
    for (let y = 0; y < HEIGHT; y++) {
      for (let x = 0; x < WIDTH; x++) {
        const outwards = Math.SQRT2 * Math.hypot((x + 0.5) / WIDTH - 0.5, (y + 0.5) / HEIGHT - 0.5)
        const t = Math.max(0, (outwards - start) / (1 - start))
        const [level] = pixelAt(picture, (view % 8) * WIDTH + x, Math.floor(view / 8) * HEIGHT + y)
        worst = Math.max(worst, Math.abs(level - srgbByte(0.5 * (1 - intensity * t * t * (3 - 2 * t)))))
      }
    }
    return worst
  })
}

test('it shows on all 48 views of a synthesised camera, as its formula says', async () => {
  const material = standardMaterial({ unlit: true, baseColor: [0.5, 0.5, 0.5] })
  stage.add({
    Transform: { position: [0, 0, -5], rotation: [1, 0, 0, 1], scale: 40 },
    Mesh: { geometry: plane(), material },
  })
  stage.add({ DirectionalLight: {} })
  const camera = stage.add({
    Camera: { toneMapping: 'none' },
    Multiview: { views: 48, references: 'ends', display: quilt({ columns: 8, rows: 6 }) },
    Vignette: { intensity: 0.8, start: 0.2 },
  })
  await stage.draw()
  stage.Transform.z[camera] = 0.01
  stage.renderer.render()
  const picture = stage.renderer.readPixels()
  await savePicture('vignette', picture)
  expect(stage.renderer.stats.synthesisedViews).toBe(46)
  expect(Math.max(...gaps(picture, 0.8, 0.2))).toBeLessThan(2)

  removeComponent(stage.world, camera, stage.Vignette)
  expect(Math.min(...gaps(await stage.draw(), 0.8, 0.2))).toBeGreaterThan(50)
})
