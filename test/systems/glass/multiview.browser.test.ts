import { createTexture, sphere, standardMaterial } from 'relievo'
import { afterEach, expect, test } from 'vitest'
import { addCard, unlit } from '../../support/flat-scene.ts'
import { shareDiffering } from '../../support/pictures.ts'
import { createQuiltStage, strays } from '../multiview/quilt-stage.ts'

const stage = createQuiltStage()
afterEach(stage.clear)

/** Adds a glass ball, and counts the pixels of each synthesised view that are not as in the drawn one. */
async function compareThroughBall() {
  const material = standardMaterial({ baseColor: [1, 0.4, 0.2], transmission: 1, roughness: 0, thickness: 3 })
  stage.add({ Transform: { position: [0, 0, -5] }, Mesh: { geometry: sphere({ radius: 1.8 }), material } })
  const camera = stage.addCamera({ viewCone: 0.3 })
  const drawn = await stage.drawViews(camera, { references: 'all' })
  const made = await stage.drawViews(camera, { references: 'ends' })
  expect(stage.renderer.stats.referenceViews).toBe(2)
  return { material, camera, made, wrong: made.map((view, i) => strays(view, drawn[i]).length) }
}

test('a synthesised view refracts from its own eye, as a drawn one does', async () => {
  const data = new Uint8Array(4 * 256).map((_, i) => (i % 4 < 3 ? 150 + 100 * Math.sin((i >> 2) / 6) : 255))
  addCard(stage, unlit([1, 1, 1], { baseColorTexture: createTexture({ width: 256, height: 1, data }) }), [0, 0, -9], 40)
  const { material, camera, made, wrong } = await compareThroughBall()
  expect(wrong).toEqual(Array(8).fill(0))

  material.thickness = 0
  expect(shareDiffering((await stage.drawViews(camera))[3], made[3], 30)).toBeGreaterThan(0.02)
})

// Near its rim the ball magnifies one pixel many times, and the references do not tell how many of its samples an edge
// covers: on SwiftShader, moving the stripes by 2 mm changes neither reference, but 34 pixels of the drawn view 2.
test.fails('even where the glass magnifies a hard edge', async () => {
  for (let i = -4; i <= 4; i++) stage.addCard(i % 2 ? [1, 1, 1] : [0.1, 0.1, 0.1], [3 * i, 0, -9], [3, 20])
  expect((await compareThroughBall()).wrong).toEqual(Array(8).fill(0))
})
