import { box, materialShader, standardMaterial } from 'relievo'
import { beforeEach, describe, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { gap, linearOf, pixelAt, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIDE = 128
const stage = createStage({ size: [SIDE, SIDE] })
const WHITE = unlit([1, 1, 1])
const clear = (fields = {}) => standardMaterial({ transmission: 1, roughness: 0, specular: 0, ...fields })
const centre = async () => shownAt(await stage.draw(), 0, 0).slice(0, 3)
const bytes = (...linear) => linear.map(srgbByte)

let camera
beforeEach(() => {
  stage.clear()
  camera = addFlatCamera(stage)
  stage.add({ DirectionalLight: { intensity: 0 } })
})

/** The middle row of one channel, as linear light. */
const rowOf = (picture, channel = 1) =>
  Array.from({ length: SIDE }, (_, x) => linearOf(pixelAt(picture, x, SIDE / 2)[channel]))

/** Where a white half-plane on the right begins, in metres, from the light that the middle of the row holds. */
const edgeIn = (row) => 2 - row.slice(SIDE / 4, (3 * SIDE) / 4).reduce((a, b) => a + b) * (8 / SIDE)

/** A pane through the origin, turned about Y. */
function addTurnedPane(material, angle) {
  const [c, s] = [Math.cos(angle / 2), Math.sin(angle / 2)].map((value) => value * Math.SQRT1_2)
  const pane = addCard(stage, material, [0, 0, 0], 1)
  return stage.put(pane, { Transform: { rotation: [c, s, -s, c], scale: [8, 1, 8] } })
}

describe.each([true, false])('with antialias %s', (antialias) => {
  beforeEach(() => void stage.put(camera, { Camera: { antialias } }))

  test('a volume absorbs by the Beer-Lambert law, over its scaled thickness or as far as what lies in it', async () => {
    const floor = addCard(stage, WHITE, [0, 0, -5])
    const material = clear({ thickness: 1, attenuationColor: [0.9, 0.5, 0.2], attenuationDistance: 1 })
    stage.add({ Transform: { position: [0, 0, -1], scale: [3, 3, 2] }, Mesh: { geometry: box(), material } })
    expect(gap(await centre(), bytes(0.81, 0.25, 0.04))).toBeLessThan(1.5)
    stage.Transform.z[floor] = -1
    expect(gap(await centre(), bytes(0.9, 0.5, 0.2))).toBeLessThan(1.5)
  })

  test.each([0, 0.3])('the near wall of a hollow glass of roughness %d shows its far wall', async (roughness) => {
    addCard(stage, WHITE, [0, 0, -4], 20)
    const material = clear({ baseColor: [0.9, 0.5, 0.2], roughness, doubleSided: true })
    stage.add({ Transform: { scale: 6 }, Mesh: { geometry: box(), material } })
    expect(gap(await centre(), bytes(0.81, 0.25, 0.04))).toBeLessThan(1.5)
    material.doubleSided = false
    expect(gap(await centre(), bytes(0.9, 0.5, 0.2))).toBeLessThan(1.5)
  })

  test('glass shows the glass and the blended things behind it, and a vessel its contents', async () => {
    addCard(stage, WHITE, [0, 0, -8])
    addCard(stage, unlit([0, 0, 0, 0.5], { alphaMode: 'blend' }), [0, 0, -6])
    const solid = (baseColor, z, scale) =>
      stage.add({
        Transform: { position: [0, 0, z], scale },
        Mesh: { geometry: box(), material: clear({ baseColor, thickness: 0.1 }) },
      })
    solid([1, 0.5, 1], -2, 3)
    // Its centre is the nearer one.
    solid([1, 1, 0.25], -1.5, 1)
    addCard(stage, clear({ baseColor: [0.8, 1, 1] }), [0, 0, 2])
    expect(gap(await centre(), bytes(0.4, 0.25, 0.125))).toBeLessThan(1.5)
  })

  test('a shader reads the colour and the depth behind its surface, and still compiles for a shadow', async () => {
    addCard(stage, unlit([0.5, 0, 0]), [-2, 0, -3])
    addCard(stage, unlit([0.2, 0, 0]), [2, 0, -1])
    const surface = `void describe(inout Surface s) {
      s.emissive = vec3(colorBehind(vec3(0)).r, 0.1 * depthBehind(vec3(0)), colorBehind(vec3(2, 0, 0)).r);
    }`
    const shader = materialShader({ surface, readsBehind: true })
    const card = addCard(stage, standardMaterial({ shader, alphaMode: 'mask' }))
    stage.add({ DirectionalLight: { intensity: 0.001 }, Shadow: {} })
    expect(gap(shownAt(await stage.draw(), -1, 0).slice(0, 3), bytes(0.5, 0.3, 0.2))).toBeLessThan(1.5)
    expect(stage.renderer.pick(SIDE / 2, SIDE / 2).entity).toBe(card)
  })
})

test("each colour is bent by Snell's law for its own index", async () => {
  addCard(stage, WHITE, [10, 0, -9], 20)
  const material = clear({ thickness: 3, ior: 1.6, dispersion: 10 })
  addTurnedPane(material, 0.8)
  const picture = await stage.draw()
  ;[1.45, 1.6, 1.75].forEach((ior, channel) => {
    const sideways = 3 * Math.sin(0.8 - Math.asin(Math.sin(0.8) / ior))
    expect(edgeIn(rowOf(picture, channel))).toBeCloseTo(sideways, 1.5)
  })
  material.thickness = 0
  expect(edgeIn(rowOf(await stage.draw()))).toBeCloseTo(0, 1.5)
})

test('what stands in front of glass does not show in it', async () => {
  addCard(stage, unlit([0, 1, 0]), [0, 0, -9], 20)
  addCard(stage, unlit([1, 0, 0]), [0, 0, 5], 1)
  addTurnedPane(clear({ thickness: 3 }), 0.8)
  const picture = await stage.draw()
  const metresOf = (channel) => rowOf(picture, channel).reduce((a, b) => a + b) * (8 / SIDE)
  expect(metresOf(0)).toBeCloseTo(1, 1.5)
  expect(metresOf(1)).toBeCloseTo(7, 1)
})

test('rough glass spreads light by the angle α, so the blur grows with the distance behind it', async () => {
  const cards = [addCard(stage, WHITE, [10, 0, 0], 20), addCard(stage, unlit([0, 0, 0]), [-10, 0, 0], 20)]
  addCard(stage, clear({ roughness: 0.3, doubleSided: true }), [0, 0, 0], 8)
  for (const distance of [2, 6]) {
    for (const card of cards) stage.Transform.z[card] = -distance
    const row = rowOf(await stage.draw())
    const variance = row.slice(1).reduce((sum, value, x) => sum + (value - row[x]) * ((x + 1) * (8 / SIDE) - 4) ** 2, 0)
    expect(Math.abs(Math.sqrt(variance) / (0.09 * distance) - 1)).toBeLessThan(0.2)
  }
})

test.each([0, 1])('glass of thickness %i hides none of the clear colour, and tints it', async (thickness) => {
  stage.put(camera, { Camera: { clearColor: [0.03, 0.2, 0.5], toneMapping: 'neutral', exposure: 2 } })
  const material = clear({ thickness })
  addCard(stage, material)
  expect(gap(await centre(), bytes(0.03, 0.2, 0.5))).toBeLessThan(1.5)
  material.baseColor = [1, 1, 0.2]
  expect((await centre())[2]).toBeLessThan(srgbByte(0.15))
  material.baseColor = [1, 1, 1]
  stage.put(camera, { Camera: { clearColor: [0, 0, 0, 0] } })
  expect(shownAt(await stage.draw(), 0, 0)[3]).toBeLessThan(2)
})
