// Shadows in real pictures, at the camera's defaults. The debug view that the other tests score has one sample a pixel.
import { removeEntity } from 'bitecs'
import { box, createGeometry, plane, sphere } from 'relievo'
import { expect, test } from 'vitest'
import { capabilitiesOf } from '../../../src/gpu/capabilities.ts'
import { savePicture, shareDiffering } from '../../support/pictures.ts'
import { createShadowStage, twoSided } from './shadow-stage.ts'

const stage = createShadowStage()
const { add, put, mesh, floor, block, realCamera, sun, stillLife, draw, withAndWithout, judgeReal } = stage
const PIXEL = 1 / (160 * 120)

const litPixels = ({ data }) => data.filter((value, i) => i % 4 === 0 && value >= 8).length
const lamp = (type, position, Shadow = {}) =>
  add({ Transform: { position, lookAt: [0, 0, 0] }, [type]: { intensity: 12 }, Shadow })

/** No slope is over 35°. */
function hills() {
  const { positions, normals, indices } = plane({ width: 8, depth: 8, segments: 24 })
  for (let i = 0; i < positions.length; i += 3) {
    const [x, z] = [2 * positions[i], 2 * positions[i + 2]]
    const normal = [-0.7 * Math.cos(x) * Math.sin(z), 1, -0.7 * Math.sin(x) * Math.cos(z)]
    positions[i + 1] = 0.35 * Math.sin(x) * Math.sin(z)
    normals.set(
      normal.map((part) => part / Math.hypot(...normal)),
      i,
    )
  }
  return createGeometry({ positions, normals, indices })
}

test.each([
  ['a sun', () => sun(63)],
  ['exact edges', () => sun(63, 65, { edges: 'exact' })],
  ['a soft sun', () => sun(63, 65, { softness: 0.01 })],
  ['a spot light', () => lamp('SpotLight', [0.5, 9, 0.5])],
])('hills that hide nothing have no acne under %s', async (_, addLight) => {
  mesh(hills())
  addLight()
  realCamera([0.7, 3, 6], [0, 0, 0.5])
  expect(shareDiffering(...(await withAndWithout()), 10)).toBeLessThan(3 * PIXEL)
  block([1, 0.1, 1], [0.5, 1.5, 1])
  expect(shareDiffering(...(await withAndWithout()), 10)).toBeGreaterThan(50 * PIXEL)
})

test.each([
  ['sun', () => sun(35)],
  ['spot', () => lamp('SpotLight', [2, 3.5, 1.5])],
  ['point', () => lamp('PointLight', [2, 3.5, 1.5])],
])('the shadows of a %s match ray casts', async (name, addLight) => {
  stillLife()
  const [eye, light] = [realCamera([0.5, 4, 5], [0, 0.3, 0]), addLight()]
  const pictures = await withAndWithout()
  await savePicture(`shadow-real-${name}`, pictures[0])
  const { wrong, stray, shaded } = judgeReal(pictures, eye, light)
  expect(shaded).toBeGreaterThan(0.05)
  expect(wrong).toBeLessThan(0.003)
  expect(stray).toBeLessThan(0.0003)
})

test.each([6, 8, 16])('a lone ball of %d sides does not shade itself', async (segments) => {
  mesh(sphere({ radius: 1, segments }))
  floor(8, [0, -1.2, 0])
  const light = sun(36, 76)
  stage.DirectionalLight.intensity[light] = 3
  realCamera([0, 0, 3], [0, 0, 0])
  const pictures = await withAndWithout()
  await savePicture(`shadow-ball-${segments}`, pictures[0])
  const upperHalves = pictures.map(({ data }) => ({ data: data.subarray(0, 4 * 160 * 75) }))
  expect(shareDiffering(...upperHalves, 20)).toBeLessThan(5 * PIXEL)
  expect(shareDiffering(...pictures, 20)).toBeGreaterThan(0.01)
})

test.each([
  [60, 65, {}],
  [25, 200, {}],
  [8, 310, {}],
  [25, 65, { edges: 'exact' }],
])(
  'no light gets under the 2 cm walls of a room on a huge floor: sun at %d°, %d°, %o',
  async (elevation, azimuth, shadow) => {
    floor(100)
    for (const side of [-1, 1]) {
      block([5.04, 3, 0.02], [0, 1.5, 2.01 * side])
      block([0.02, 3, 4], [2.51 * side, 1.5, 0])
    }
    const roof = block([5.04, 0.02, 4.04], [0, 3.01, 0])
    sun(elevation, azimuth, shadow)
    const eye = realCamera([0.3, 1.5, 0.2], [0, 0, 0], { fovY: 1.6 })
    for (const lookAt of [
      [3, 1.5, 2],
      [-3, 1.5, 2],
      [-3, 1.5, -2],
      [3, 1.5, -2],
    ]) {
      put(eye, { Transform: { lookAt } })
      const picture = await draw()
      await savePicture(`shadow-real-room-${elevation}-${lookAt}`, picture)
      expect.soft(litPixels(picture), `towards ${lookAt}`).toBe(0)
    }
    removeEntity(stage.world, roof)
    const around = (azimuth * Math.PI) / 180
    put(eye, { Transform: { lookAt: [-3 * Math.sin(around), 2, -3 * Math.cos(around)] } })
    expect(litPixels(await draw())).toBeGreaterThan(100)
  },
)

// SwiftShader leaves up to 3 specks in a picture, at the foot of a wall. It misplaces triangles that pass behind the camera.
const unlessMisplaced = capabilitiesOf(stage.gl).swiftShader ? test.fails : test

unlessMisplaced.each([
  [60, 65],
  [8, 310],
  [35, 100],
])('no light gets into a hut of single sheets: sun at %d°, %d°', async (elevation, azimuth) => {
  floor(30)
  const hut = mesh(box(), [0, 1.4, 0], { scale: [5, 3, 4] }, { material: twoSided })
  sun(elevation, azimuth)
  const eye = realCamera([1.9, 1.5, 0.2], [0, 0, 0], { fovY: 1.6 })
  for (const [x, z] of [
    [3, 2],
    [-3, -2],
  ]) {
    put(eye, { Transform: { lookAt: [x, 1.5, z] } })
    expect.soft(litPixels(await draw()), `towards ${x}, ${z}`).toBe(0)
  }
  stage.Mesh.castShadow[hut] = false
  expect(litPixels(await draw())).toBeGreaterThan(100)
})

// Taking gentler planes for walls mends this, and gives the hills acne.
test.fails('no light gets under the foot of a thin ramp', async () => {
  floor(30)
  const ramp = mesh(box({ width: 6, height: 0.01, depth: 12 }), [0, 1.3, 0], { rotation: [0, 0, 0.3, 0.95] })
  sun(15, 280)
  realCamera([0.3, 0.7, 0.2], [-2, 0, 0.6], { fovY: 0.3 })
  expect(litPixels(await draw())).toBe(0)
  stage.Mesh.castShadow[ramp] = false
  expect(litPixels(await draw())).toBeGreaterThan(100)
})
