import { addComponent, removeEntity } from 'bitecs'
import { beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../support/flat-scene.ts'
import { gap, shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'
import { box, sphere, standardMaterial, uniformEnvironment } from 'relievo'

const stage = createStage({ size: [48, 48] })
const { Transform, Mesh, Camera, PointLight, ChildOf } = stage
beforeEach(() => stage.clear())

const messages = () => stage.problems.map((problem) => problem.message)
const CRATE = { geometry: box(), material: standardMaterial() }

const cycle = (e) => {
  const other = stage.add({ Transform: {} })
  addComponent(stage.world, e, ChildOf(other))
  addComponent(stage.world, other, ChildOf(e))
}

test.each([
  [
    'a NaN position',
    { Mesh: CRATE },
    (e) => (Transform.x[e] = NaN),
    /^Transform on entity \d+: x must be a finite number \(got NaN\)/,
  ],
  ['an infinite scale', { Mesh: CRATE }, (e) => (Transform.sy[e] = Infinity), /sy must be a finite number/],
  ['a cycle', { Mesh: CRATE }, cycle, /its own ancestor/],
  [
    'a geometry that is none',
    { Mesh: CRATE },
    (e) => (Mesh.geometry[e] = 'box'),
    /^Mesh on entity \d+: geometry must be/,
  ],
  ['an undefined material', { Mesh: CRATE }, (e) => (Mesh.material[e] = undefined), /material must be/],
  [
    'a NaN in a material',
    { Mesh: CRATE },
    (e) => (Mesh.material[e] = Object.assign(standardMaterial({ name: 'rust' }), { roughness: NaN })),
    /'rust': roughness must be/,
  ],
  [
    'a null colour in a material',
    { Mesh: CRATE },
    (e) => (Mesh.material[e] = Object.assign(standardMaterial(), { baseColor: null })),
    /baseColor must be/,
  ],
  ['a NaN light', { PointLight: {} }, (e) => (PointLight.intensity[e] = NaN), /^PointLight on entity \d+: intensity/],
  ['a light at infinity', { PointLight: {} }, (e) => (Transform.y[e] = -Infinity), /y must be a finite number/],
  ['a camera whose near is its far', { Camera: {} }, (e) => (Camera.near[e] = 1000), /far must be above near/],
  ['a camera with no field of view', { Camera: {} }, (e) => (Camera.fovY[e] = 0), /fovY must be/],
  ['a camera at NaN', { Camera: {} }, (e) => (Transform.qx[e] = NaN), /qx must be/],
])('%s is skipped and reported once, and the rest of the frame is unharmed', async (_, fields, spoil, message) => {
  stage.put(addFlatCamera(stage), { AmbientOcclusion: {} })
  addCard(stage, standardMaterial(), [0, 0, -1], 7)
  stage.add({ Transform: { position: [1, 1, 0] }, Mesh: CRATE })
  stage.add({
    Transform: { position: [2, 2, 2], lookAt: [0, 0, 0] },
    DirectionalLight: {},
    Shadow: { resolution: 128 },
  })
  stage.add({ Transform: { position: [-2, 0, 1] }, PointLight: {} })
  stage.add({ Environment: { map: uniformEnvironment([0.2, 0.2, 0.2]) } })

  const entity = stage.add(fields)
  const sound = await stage.draw()
  spoil(entity)
  await stage.draw({ expectErrors: true })
  const spoilt = await stage.draw({ expectErrors: true })
  expect(messages()).toEqual([expect.stringMatching(message)])

  removeEntity(stage.world, entity)
  const without = await stage.draw({ expectErrors: true })
  expect(shareDiffering(spoilt, without, 0)).toBe(0)
  expect(shareDiffering(sound, without, 0)).toBeGreaterThan(0.005)
})

test('a world without a camera is grey, and says so', async () => {
  const pixels = await stage.draw()
  await stage.draw()
  expect(gap(shownAt(pixels, 0, 0), [25.5, 25.5, 25.5, 255])).toBeLessThanOrEqual(1)
  expect(stage.problems).toMatchObject([{ severity: 'warning', message: expect.stringContaining('no camera') }])
})

test('a world without a light shows its shapes, and says so', async () => {
  addFlatCamera(stage)
  stage.add({ Mesh: { geometry: sphere({ radius: 3 }) } })
  const pixels = await stage.draw()
  expect(shownAt(pixels, 0, 0)[0]).toBeGreaterThan(shownAt(pixels, 2.7, 0)[0] + 20)
  expect(shownAt(pixels, 2.7, 0)[0]).toBeGreaterThan(50)
  expect(messages()).toEqual([expect.stringContaining('no light')])
})

test('a dt that is no number is reported, and the frame is drawn', () => {
  addFlatCamera(stage)
  addCard(stage, unlit([1, 0, 0]))
  stage.renderer.render(NaN)
  expect(shownAt(stage.renderer.readPixels(), 0, 0)).toEqual([255, 0, 0, 255])
  expect(messages()).toEqual([expect.stringContaining('dt must be a finite number')])
})

test('nothing of a removed entity shows when its id is reused in the same frame', async () => {
  addFlatCamera(stage)
  const parent = stage.add({ Transform: { position: [2, 0, 0] } })
  const old = addCard(stage, unlit([1, 0, 0]), [0, 2, 0], 2)
  addComponent(stage.world, old, ChildOf(parent))
  expect(shownAt(await stage.draw(), 2, 2)).toEqual([255, 0, 0, 255])
  removeEntity(stage.world, old)
  expect(addCard(stage, unlit([0, 1, 0]), [0, 2, 0], 2)).toBe(old)
  const pixels = await stage.draw()
  expect([shownAt(pixels, 2, 2), shownAt(pixels, 0, 2)]).toEqual([
    [0, 0, 0, 255],
    [0, 255, 0, 255],
  ])
})
