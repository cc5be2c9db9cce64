import { box, standardMaterial } from 'relievo'
import { afterAll, expect, test } from 'vitest'
import { unlit } from '../../support/flat-scene.ts'
import { savePicture, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [96, 96] })
afterAll(() => stage.renderer.dispose())
const cube = box()
const add = (position, scale, material) =>
  stage.add({ Transform: { position, scale }, Mesh: { geometry: cube, material } })

// The truth is the same scene with no mirror, and with each thing's image built behind it.
test.each([
  [
    'on screen, in a floor',
    [0, -0.505, -3],
    [12, 0.01, 12],
    1,
    [
      [0.4, 0.1, -4],
      [1.5, 1.2, 0.01],
    ],
  ],
  [
    'behind the camera, in a wall',
    [0, 0, -1.505],
    [12, 12, 0.01],
    2,
    [
      [0.8, 0.5, 1],
      [2.5, 2, 0.01],
    ],
  ],
])('a thing %s, is reflected where its image is', async (name, at, sides, axis, [position, scale]) => {
  stage.clear()
  const red = unlit([1, 0, 0])
  const camera = stage.add({
    Transform: { position: [0, 0.3, 0] },
    Camera: { toneMapping: 'none', antialias: false, clearColor: [0, 0, 0] },
  })
  const thing = add(position, scale, red)
  const mirrored = (point) => point.map((x, i) => (i === axis ? 2 * (at[i] + 0.005) - x : x))
  const moved = position.map((x, i) => (i === 0 ? x - 0.9 : x))
  const image = add(mirrored(position), scale, red)
  const truth = await stage.draw()
  stage.put(thing, { Transform: { position: moved } })
  stage.put(image, { Transform: { position: mirrored(moved) } })
  const movedTruth = await stage.draw()

  stage.put(image, { Mesh: { visible: false } })
  add(at, sides, standardMaterial({ metallic: 1, roughness: 0 }))
  stage.put(camera, { Reflections: {} })
  expect(shareDiffering(await stage.draw(), movedTruth, 128)).toBeLessThan(0.012)
  stage.put(thing, { Transform: { position } })
  const pixels = await stage.draw()
  await savePicture(`reflections-${axis}`, pixels)
  expect(shareDiffering(pixels, truth, 128)).toBeLessThan(0.012)
  expect(shareDiffering(pixels, movedTruth, 128)).toBeGreaterThan(0.05)

  stage.renderer.render(1 / 60)
  expect(stage.renderer.stats.referenceViews, 'a still scene needs no capture').toBe(1)
})
