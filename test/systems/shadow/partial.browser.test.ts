// The shadows of what lets some light through, in real pictures. The truth is the share that each caster passes.
import { addComponent, removeEntity } from 'bitecs'
import { box, createTexture, plane, sphere, standardMaterial } from 'relievo'
import { expect, test } from 'vitest'
import { gap, linearOf, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createShadowStage } from './shadow-stage.ts'

const stage = createShadowStage([96, 72])
const { add, put, mesh, floor, realCamera, sun, draw, shownAt, withAndWithout } = stage
const veil = (alpha, fields = {}) => standardMaterial({ alphaMode: 'blend', baseColor: [1, 1, 1, alpha], ...fields })
const pane = (material, position = [0, 3, 0]) => mesh(plane({ width: 2, depth: 2 }), position, {}, { material })
/** It looks at the floor from under the casters. */
const lowCamera = () => realCamera([0, 2, 3], [0, 0, 0])

/** The share of each colour that reaches a point. */
async function lightAt(eye, point = [0, 0, 0]) {
  const [shadowed, open] = await withAndWithout()
  return [0, 1, 2].map((c) => linearOf(shownAt(shadowed, eye, point, c)) / linearOf(shownAt(open, eye, point, c)))
}

const lamp = (type) =>
  add({
    Transform: { position: [0, 6, 0.01], lookAt: [0, 0, 0] },
    [type]: { intensity: 30 },
    Shadow: { resolution: 128 },
  })

test.each([
  ['a sun', () => sun(89, 0, { resolution: 128 })],
  ['a sun with a large map', () => sun(89, 0, { resolution: 2047 })],
  ['a spot light', () => lamp('SpotLight')],
  ['a point light', () => lamp('PointLight')],
])('under %s, a blended pane stops its alpha of the light', async (_, addLight) => {
  floor()
  const material = veil(0.3)
  const caster = pane(material)
  addLight()
  const eye = lowCamera()
  expect(gap(await lightAt(eye), [0.7, 0.7, 0.7])).toBeLessThan(0.02)
  expect(await lightAt(eye, [2.4, 0, -1])).toEqual([1, 1, 1])
  material.baseColor = [1, 1, 1, 0.8]
  expect(gap(await lightAt(eye), [0.2])).toBeLessThan(0.02)
  stage.Mesh.castShadow[caster] = false
  expect(await lightAt(eye)).toEqual([1, 1, 1])
})

test('stained glass colours the light, texel by texel', async () => {
  floor()
  const data = Uint8Array.of(255, 255, 255, 255, 255, 0, 255, 255)
  const baseColorTexture = createTexture({ width: 2, height: 1, data }, { filter: 'nearest' })
  pane(standardMaterial({ transmission: 1, roughness: 0, baseColor: [1, 0.5, 0.25], baseColorTexture }))
  sun(89, 0, { resolution: 128 })
  const eye = lowCamera()
  // Each of the two faces reflects 4%.
  const through = (color) => color.map((value) => value * 0.96 ** 2)
  expect(gap(await lightAt(eye, [-0.5, 0, 0]), through([1, 0.5, 0.25]))).toBeLessThan(0.02)
  expect(gap(await lightAt(eye, [0.5, 0, 0]), through([1, 0, 0.25]))).toBeLessThan(0.02)
  await savePicture('shadow-stained', await draw())
})

test("a fading model's shadow fades evenly, however many layers it has", async () => {
  floor()
  const root = add({ Transform: {}, Tint: {} })
  for (const [x, y] of [
    [0, 3],
    [0.7, 4.5],
  ]) {
    const part = mesh(box({ width: 1.4 }), [x, y, 0])
    addComponent(stage.world, part, stage.ChildOf(root))
  }
  sun(89.9, 0, { resolution: 128 })
  const eye = lowCamera()
  for (const opacity of [1, 0.99, 0.5, 0.1, 1]) {
    put(root, { Tint: { opacity } })
    for (const x of [-0.35, 0.35]) expect(gap(await lightAt(eye, [x, 0, 0]), [1 - opacity])).toBeLessThan(0.02)
  }
})

test('a marking does not shade its road, a ball not itself, and a pane nothing above it', async () => {
  floor()
  const marking = pane(veil(0.9), [0, 0.001, 0])
  const ball = mesh(sphere({ radius: 0.5 }), [0, 1, -9], {}, { material: veil(0.9) })
  sun(30, 80)
  realCamera([0, 2, 3], [0, 0, -2])
  expect(shareDiffering(...(await withAndWithout()), 6)).toBe(0)
  removeEntity(stage.world, ball)
  stage.Transform.y[marking] = -0.5
  expect(shareDiffering(...(await withAndWithout()), 6)).toBe(0)
  stage.Transform.y[marking] = 0.5
  expect(shareDiffering(...(await withAndWithout()), 6)).toBeGreaterThan(0.01)
})

test('it is drawn only when it changes, and its memory is freed after it', async () => {
  floor()
  mesh(box(), [3, 0.5, 0])
  sun(89, 0, { resolution: 128, cascades: 1 })
  const eye = lowCamera()
  const { stats } = stage.renderer
  const frames = (count) => {
    for (let i = 0; i < count; i++) stage.renderer.render()
  }
  const caster = pane(veil(0.5))
  await draw()
  frames(1)
  expect(stats.shadowMapsDrawn).toBe(0)
  stage.Transform.x[caster] = 1.5
  expect(await lightAt(eye)).toEqual([1, 1, 1])
  expect(gap(await lightAt(eye, [1.2, 0, 0]), [0.5])).toBeLessThan(0.02)
  const held = stats.memory.shadows
  removeEntity(stage.world, caster)
  expect(await lightAt(eye, [1.2, 0, 0])).toEqual([1, 1, 1])
  put(eye, { Camera: { viewport: [0, 0, 0.05, 0.05] } })
  frames(302)
  expect(stats.memory.shadows).toBeLessThanOrEqual(held - 8 * 128 * 128)
})

test('a fading floor takes a shadow though no opaque mesh is in view', async () => {
  put(floor(), { Tint: { opacity: 0.9 } })
  pane(standardMaterial({ doubleSided: true }))
  sun(89, 0, { resolution: 128 })
  const eye = lowCamera()
  expect(gap(await lightAt(eye), [0, 0, 0])).toBeLessThan(0.02)
  expect(await lightAt(eye, [2.4, 0, -1])).toEqual([1, 1, 1])
})
