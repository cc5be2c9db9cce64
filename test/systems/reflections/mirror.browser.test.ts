import { box, sphere, standardMaterial } from 'relievo'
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

test.each(['perspective', 'orthographic'])('in %s, a floor shows a ball and a thin post whole', async (projection) => {
  stage.clear()
  const red = unlit([1, 0, 0])
  const ball = sphere()
  const camera = stage.add({
    Transform: { position: [0, 1.2, 3.5], lookAt: [0, 0, 0] },
    Camera: { toneMapping: 'none', clearColor: [0, 0, 0], projection, height: 3.5, far: 30 },
  })
  const addThings = (up) => [
    stage.add({ Transform: { position: [-0.5, 0.5 * up, 0] }, Mesh: { geometry: ball, material: red } }),
    add([0.8, 0.6 * up, 0], [0.12, 1.2, 0.05], red),
  ]
  addThings(1)
  const images = addThings(-1)
  const truth = await stage.draw()
  for (const image of images) stage.put(image, { Mesh: { visible: false } })
  add([0, -0.005, 0], [8, 0.01, 8], standardMaterial({ metallic: 1, roughness: 0 }))
  stage.put(camera, { Reflections: {} })
  const pixels = await stage.draw()
  await savePicture(`reflections-ball-${projection}`, pixels)
  // Outlines may be a pixel or two off. Farther from them only a pixel where the ball touches the floor may be wrong.
  const faults = ({ data }) => {
    const near = (at) => [-2, 0, 2].flatMap((y) => [-2, 0, 2].map((x) => truth.data[4 * (at + 96 * y + x)] ?? 0))
    const inside = (at) => [-1, 0, 1].every((x) => [-192, 192].every((y) => truth.data[4 * (at + x + y)] > 250))
    const wrong = (at) => (data[4 * at] > 128 ? Math.max(...near(at)) < 64 : inside(at))
    return Array.from({ length: 96 * 96 }, (_, at) => at).filter(wrong).length
  }
  expect(faults(pixels)).toBeLessThanOrEqual(2)
  stage.put(camera, { Camera: { layers: 2 } })
  expect(faults(await stage.draw())).toBeGreaterThan(300)
})
