import { removeEntity } from 'bitecs'
import { quat } from 'gl-matrix'
import { box, createTexture, plane, sphere, standardMaterial } from 'relievo'
import { expect, test } from 'vitest'
import { savePicture, shareDiffering } from '../../support/pictures.ts'
import { createShadowStage, twoSided } from './shadow-stage.ts'

const stage = createShadowStage()
const { add, put, mesh, floor, block, camera, sun, draw, judge, shownAt } = stage
const turned = (x, y, z) => ({ rotation: quat.fromEuler([], x, y, z) })
const brightest = ({ data }) => data.reduce((most, value, i) => (i % 4 === 0 ? Math.max(most, value) : most), 0)

test.each([0, 1])('a 500 m plane, tilted by %d°, has no acne under a sun 3° above it', async (tilt) => {
  mesh(plane({ width: 500, depth: 500, segments: 3 }), [0, 0, 0], turned(0, 0, tilt))
  // Posts at the corners spread the maps over the whole plane.
  for (const x of [-240, 240]) for (const z of [-240, 240]) block([1, 12, 1], [x, 0, z])
  block([1, 1, 1], [3, 0.5, -8])
  const [eye, light] = [camera([0, 1.7, 0], [0, 0, -8]), sun(3 + tilt, 90)]
  const { blemishes, shaded, wrong } = judge(await draw(), eye, light, 0.04)
  expect(blemishes).toBe(0)
  expect(wrong).toBeLessThan(shaded / 5)
})

test.each([
  ['front', 1],
  ['back', -1],
])('a double-sided sheet is clean on its %s, and casts and receives', async (_, side) => {
  floor()
  mesh(plane({ width: 3, depth: 2 }), [0, 1.2, 0], turned(80, 0, 0), { material: twoSided })
  block([1, 0.4, 0.8], [0.5 * side, 2.2, 1.2 * side])
  const [eye, light] = [camera([4.5 * side, 3, 2.5 * side], [0, 0.5, 0]), sun(40, side > 0 ? 30 : 210)]
  const { blemishes, shaded, wrong } = judge(await draw(), eye, light)
  expect(blemishes).toBe(0)
  expect(shaded).toBeGreaterThan(0.03)
  expect(wrong).toBeLessThan(shaded / 30)
})

test.each([0, 0.1, 0.5, 2])("a box's shadow under a spot light touches it at a softness of %d", async (softness) => {
  floor()
  block([1, 1, 1], [0, 0.5, 0])
  add({ Transform: { position: [0, 3, -4], lookAt: [0, 0, 0] }, SpotLight: { intensity: 50 }, Shadow: { softness } })
  const eye = camera([0, 2, 1.6], [0, 0, 0.6])
  const picture = await draw()
  await savePicture(`shadow-contact-${softness}`, picture)
  for (const x of [-0.3, 0, 0.3]) expect(shownAt(picture, eye, [x, 0, 0.52])).toBeLessThan(13)
  expect(shownAt(picture, eye, [1.15, 0, 0.2])).toBeGreaterThan(240)
})

function closedRoom() {
  floor(100, [0, 0, 0])
  for (const side of [-1, 1]) {
    block([5.04, 3, 0.02], [0, 1.5, 2.01 * side])
    block([0.02, 3, 4], [2.51 * side, 1.5, 0])
  }
  return block([5.04, 0.02, 4.04], [0, 3.01, 0])
}

test.each([
  [60, 65, {}],
  [25, 200, {}],
  [8, 310, {}],
  [25, 65, { edges: 'exact' }],
  [25, 65, { softness: 0.01 }],
])('a closed room with 2 cm walls is dark to its corners: sun at %d°, %d°, %o', async (elevation, azimuth, shadow) => {
  const roof = closedRoom()
  sun(elevation, azimuth, shadow)
  const eye = camera([0.3, 1.5, 0.2], [0, 0, 0], { fovY: 1.6 })
  for (const lookAt of [
    [3, 1.5, 2],
    [-3, 1.5, 2],
    [-3, 1.5, -2],
    [3, 1.5, -2],
  ]) {
    put(eye, { Transform: { lookAt } })
    const picture = await draw()
    await savePicture(`shadow-room-${elevation}-${Object.keys(shadow)}-${lookAt}`, picture)
    expect.soft(brightest(picture), `towards ${lookAt}`).toBeLessThan(8)
  }
  removeEntity(stage.world, roof)
  put(eye, {
    Transform: { lookAt: [-3 * Math.sin((azimuth * Math.PI) / 180), 2, -3 * Math.cos((azimuth * Math.PI) / 180)] },
  })
  expect(brightest(await draw())).toBe(255)
})

test('a long road has no seam between cascades, and the last one fades out', async () => {
  mesh(plane({ width: 400, depth: 1000 }), [0, 0, -490])
  // An awning shades the whole left half of the road.
  block([200, 0.2, 1000], [-100, 6, -490])
  block([1, 1, 1], [190, 0.5, -900])
  sun(89.9, 0, { distance: 100, resolution: 256 })
  const eye = camera([0, 5, 0], [0, 0, -18], { fovY: 0.7 })
  const picture = await draw()
  const depths = Array.from({ length: 36 }, (_, i) => 8 + 2 * i)
  expect(depths.map((depth) => shownAt(picture, eye, [-0.1 * depth, 0, -depth]))).toEqual(depths.map(() => 0))
  expect(depths.map((depth) => shownAt(picture, eye, [0.1 * depth, 0, -depth]))).toEqual(depths.map(() => 255))

  put(eye, { Camera: { debugView: 'cascades' } })
  const tinted = await draw()
  await savePicture('shadow-road', tinted)
  const hueAt = (depth) => [0, 1, 2].map((c) => shownAt(tinted, eye, [0.1 * depth, 0, -depth], c))
  expect(new Set(depths.map((depth) => hueAt(depth).indexOf(Math.max(...hueAt(depth))))).size).toBe(3)

  put(eye, { Transform: { lookAt: [0, 0, -92] }, Camera: { debugView: 'shadow', fovY: 0.05 } })
  const far = await draw()
  const fade = [80, 88, 92, 96, 104].map((depth) => shownAt(far, eye, [-1.5, 0, -depth]))
  expect(fade).toEqual([0, 55, 122, 190, 255].map((value) => expect.closeTo(value, -1.4)))
})

test('a tall caster far behind the camera casts its shadow', async () => {
  floor(600)
  block([2, 80, 2], [0, 40, 120])
  block([1, 1, 1], [3, 0.5, -6])
  const [eye, light] = [camera([0, 2, 0], [0, 0, -5]), sun(25, 0)]
  const { shaded, wrong, blemishes } = judge(await draw(), eye, light)
  expect(shaded).toBeGreaterThan(0.2)
  expect(wrong).toBeLessThan(0.005)
  expect(blemishes).toBe(0)
})

test('edges do not crawl while the camera walks and turns', async () => {
  floor(400)
  for (const x of [-150, 150]) for (const z of [-150, 150]) block([1, 3, 1], [x, 1.5, z])
  mesh(box({ width: 3, height: 0.1, depth: 3 }), [6, 6, -9], turned(0, 20, 0))
  const light = sun(45, 90, { resolution: 64, cascades: 1, distance: 25 })
  const eye = camera([0, 2, 0], [0, 0, -9])
  const probes = Array.from({ length: 24 }, (_, i) => [-2.4 + 0.2 * i, 0, -9 + 0.05 * i])
  /** Turns the camera to put each probe on the centre of one pixel. */
  async function look(position) {
    const seen = []
    for (const probe of probes) {
      put(eye, { Transform: { position, lookAt: probe } })
      stage.renderer.render()
      const { data, width, height } = stage.renderer.readPixels()
      const middle = [0, 1, width, width + 1].map((step) => data[4 * ((height / 2 - 1) * width + width / 2 - 1 + step)])
      seen.push(middle.reduce((a, b) => a + b) / 4)
    }
    return seen
  }
  await draw()
  const first = await look([0, 6, 0])
  const change = (values) => Math.max(...values.map((value, i) => Math.abs(value - first[i])))
  expect(first.filter((value) => value > 30 && value < 225).length).toBeGreaterThan(1)
  expect(change(await look([7.3, 6, -5.1]))).toBeLessThan(12)
  expect(change(await look([-4.4, 6, -16.2]))).toBeLessThan(12)
  // The control: a new Shadow starts a new grid of texels.
  removeEntity(stage.world, light)
  sun(45, 90, { resolution: 64, cascades: 1, distance: 25 })
  expect(change(await look([7.3, 6, -5.1]))).toBeGreaterThan(30)
})

test.each(['filtered', 'exact'])('leaves cut out by alpha cast their shape, with %s edges', async (edges) => {
  const data = new Uint8Array(4 * 64).map((_, i) => ((i >> 2) % 8 < 4 !== i >> 2 < 32 ? 255 : 0))
  const baseColorTexture = createTexture({ width: 8, height: 8, data }, { filter: 'nearest', mipmaps: false })
  floor()
  const material = standardMaterial({ alphaMode: 'mask', baseColorTexture })
  mesh(plane({ width: 2, depth: 2 }), [3, 5, 0], {}, { material })
  mesh(sphere(), [2.6, 3, 0.6])
  const [eye, light] = [camera([0, 3, 2], [0, 0, 0]), sun(59, 90, { edges })]
  const picture = await draw()
  const { shaded, wrong, blemishes } = judge(picture, eye, light)
  expect(wrong).toBeLessThan(shaded / 50)
  expect(blemishes).toBe(0)
  material.alphaMode = 'opaque'
  expect(shareDiffering(picture, await draw())).toBeGreaterThan(0.08)
})
