import { createTexture, lenticular, quilt, sphere, standardMaterial } from 'relievo'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../support/flat-scene.ts'
import { addFullScene } from '../support/full-scene.ts'
import { weakCanvas } from '../support/gl-spy.ts'
import { shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'

const { canvas, breaches } = weakCanvas()
const weak = createStage({ size: [128, 64], canvas })
const strong = createStage({ size: [128, 64] })
beforeEach(() => [weak, strong].forEach((stage) => stage.clear()))
afterEach(() => expect(breaches).toEqual([]))

test.each([
  ['one view', {}],
  ['a synthesised quilt', { Multiview: { views: 8, references: 'quality', display: quilt({ columns: 4, rows: 2 }) } }],
  ['a lenticular panel', { Multiview: { views: 8, references: 'ends', display: lenticular() } }],
])('with minimum limits and half floats alone, %s looks as it does on a full device', async (_, effects) => {
  for (const stage of [weak, strong]) stage.put(addFullScene(stage).camera, effects)
  const truth = await strong.draw()
  expect(new Set(truth.data).size).toBeGreaterThan(100)
  expect(shareDiffering(await weak.draw(), truth, 6)).toBeLessThan(0.02)
})

test('default shadows on several lights, at the dearest settings, fit', async () => {
  const { sun, lamp, camera } = addFullScene(weak)
  weak.put(sun, { Shadow: { resolution: 4096, edges: 'exact', format: 'wide64' } })
  weak.put(lamp, { Shadow: { softness: 0.1 } })
  weak.put(camera, { AmbientOcclusion: { quality: 'high', bounce: true } })
  const shadowed = await weak.draw()
  expect(weak.renderer.stats.memory.shadows).toBeGreaterThan(0)
  weak.Mesh.castShadow.fill(false)
  expect(shareDiffering(await weak.draw(), shadowed, 20)).toBeGreaterThan(0.005)
})

test('a texture over the limit is scaled down, with a warning', async () => {
  const data = new Uint8Array(3000 * 4).map((_, i) => [255, 0, 0, 255, 0, 255, 0, 255][(i % 4) + (i < 6000 ? 0 : 4)])
  addFlatCamera(weak)
  addCard(weak, unlit([1, 1, 1], { baseColorTexture: createTexture({ width: 3000, height: 1, data }) }))
  const pixels = await weak.draw()
  expect([shownAt(pixels, -1, 0), shownAt(pixels, 1, 0)]).toEqual([
    [255, 0, 0, 255],
    [0, 255, 0, 255],
  ])
  expect(weak.problems.map((p) => p.message)).toEqual([
    expect.stringMatching(/3000 × 1 is over this device's limit of 2048/),
  ])
})

test('a material with every texture is drawn within 16 units', async () => {
  const fields = { clearcoat: 1, sheenColor: [0.2, 0.2, 0.2], transmission: 0.1, baseColor: [1, 0, 0] }
  for (const name of Object.keys(standardMaterial()).filter((key) => key.endsWith('Texture'))) {
    fields[name] = createTexture({ width: 1, height: 1, data: Uint8Array.of(128, 128, 255, 255) })
  }
  const { crate } = addFullScene(weak)
  weak.put(crate, { Mesh: { geometry: sphere(), material: standardMaterial(fields) } })
  await weak.draw()
  expect(weak.renderer.pick(47, 29)?.entity).toBe(crate)
})
