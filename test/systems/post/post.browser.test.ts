import { removeComponent } from 'bitecs'
import { sphere, standardMaterial } from 'relievo'
import {
  AgXToneMapping,
  ACESFilmicToneMapping,
  Color,
  Mesh,
  MeshBasicMaterial,
  NeutralToneMapping,
  OrthographicCamera,
  PlaneGeometry,
  Scene,
  WebGLRenderer,
} from 'three'
import { beforeEach, expect, test } from 'vitest'
import { addCard, addFlatCamera, shownAt, unlit } from '../../support/flat-scene.ts'
import { gap, linearOf, savePicture, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 64] })
beforeEach(() => stage.clear())

const peer = new WebGLRenderer()
const peerCard = new Mesh(new PlaneGeometry(2, 2), new MeshBasicMaterial())
peer.setSize(1, 1)

function peerShows(light, toneMapping, toneMappingExposure) {
  peerCard.material.color = new Color(...light)
  Object.assign(peer, { toneMapping, toneMappingExposure }).render(
    new Scene().add(peerCard),
    new OrthographicCamera(-1, 1, 1, -1, -1, 1),
  )
  const [gl, bytes] = [peer.getContext(), new Uint8Array(4)]
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, bytes)
  return [...bytes]
}

test.each([
  ['neutral', NeutralToneMapping],
  ['aces', ACESFilmicToneMapping],
  ['agx', AgXToneMapping],
])('%s tone mapping agrees with another implementation', async (toneMapping, theirs) => {
  const lights = [
    [0.02, 0.03, 0.05],
    [0.18, 0.18, 0.18],
    [0.7, 0.3, 0.1],
    [2, 1.5, 0.4],
    [0.3, 1, 9],
    [40, 40, 40],
  ]
  addFlatCamera(stage, { toneMapping, exposure: 1.5 })
  lights.forEach((light, i) => addCard(stage, unlit(light), [i - 2.5, 0, 0], 1))
  const pixels = await stage.draw()
  expect(Math.min(...shownAt(pixels, 2.5, 0)), 'the brightest card').toBeGreaterThan(240)
  lights.forEach((light, i) =>
    expect(gap(shownAt(pixels, i - 2.5, 0), peerShows(light, theirs, 1.5))).toBeLessThanOrEqual(1),
  )
  expect(
    gap(
      shownAt(pixels, 0.5, 0),
      lights[3].map((v) => srgbByte(1.5 * v)),
    ),
  ).toBeGreaterThan(10)
})

test('the clear colour is shown as given, and its alpha reaches the canvas', async () => {
  const camera = addFlatCamera(stage, { toneMapping: 'aces', exposure: 4, clearColor: [0.2, 0.4, 0.6] })
  addCard(stage, unlit([0, 0, 0]), [0, 0, 0], 1)
  expect(gap(shownAt(await stage.draw(), 3, 3), [...[0.2, 0.4, 0.6].map(srgbByte), 255])).toBeLessThan(1)
  stage.Camera.clearColor[camera] = [1, 1, 1, 0]
  const pixels = await stage.draw()
  expect([shownAt(pixels, 3, 3), shownAt(pixels, 0, 0)]).toEqual([
    [0, 0, 0, 0],
    [0, 0, 0, 255],
  ])
})

test("anti-aliasing is on by default, and brings an edge's pixels near to their covered area", async () => {
  const camera = addFlatCamera(stage)
  const slope = 0.3
  const angle = Math.atan(slope)
  const [s, c] = [Math.sin(angle / 2) * Math.SQRT1_2, Math.cos(angle / 2) * Math.SQRT1_2]
  stage.put(addCard(stage, unlit([1, 1, 1]), [10 * Math.sin(angle), -10 * Math.cos(angle), 0], 20), {
    Transform: { rotation: [c, s, s, c] },
  })
  const error = ({ data }) => {
    let sum = 0
    for (let i = 0; i < 64 * 64; i++) {
      let covered = 0
      for (let k = 0.5; k < 16; k++)
        covered += Math.min(Math.max(slope * ((i % 64) + k / 16 - 32) - (31 - (i >> 6)), 0), 1) / 16
      sum += Math.abs(linearOf(data[4 * i]) - covered)
    }
    return sum
  }
  const smooth = error(await stage.draw())
  stage.Camera.antialias[camera] = false
  expect(smooth).toBeLessThan(0.5 * error(await stage.draw()))
})

test('bloom spreads its share of the light above the threshold, evenly, and no other', async () => {
  const camera = stage.put(addFlatCamera(stage), { Bloom: { intensity: 0.1, threshold: 1, spread: 0.5 } })
  const material = unlit([0, 9, 0])
  addCard(stage, material, [0, 0, 0], 1)
  const pixels = await stage.draw()
  await savePicture('bloom', pixels)
  const around = [
    [1.06, 0.06],
    [-1.06, 0.06],
    [0.06, 1.06],
    [0.06, -1.06],
  ].map(([x, y]) => shownAt(pixels, x, y)[1])
  expect(Math.max(...around) - Math.min(...around)).toBeLessThanOrEqual(1)
  expect(shownAt(pixels, 2, 0)[1]).toBeLessThan(around[0])
  let outside = 0
  for (let i = 1; i < pixels.data.length; i += 4) if (pixels.data[i] < 255) outside += linearOf(pixels.data[i])
  // The card's 64 pixels are 8 over the threshold. Part of their glow falls on the card itself.
  expect(outside / (64 * 8 * 0.1)).toBeGreaterThan(0.3)
  expect(outside / (64 * 8 * 0.1)).toBeLessThan(1)

  material.baseColor = [0, 0.45, 0]
  expect(shownAt(await stage.draw(), 1, 0)[1]).toBe(0)
  material.baseColor = [0, 9, 0]
  removeComponent(stage.world, camera, stage.Bloom)
  expect(shownAt(await stage.draw(), 1, 0)[1]).toBe(0)
})

test('a mirror under an absurd light blooms without black or white blocks', async () => {
  stage.put(addFlatCamera(stage, { toneMapping: 'neutral', clearColor: [0.1, 0.1, 0.1] }), { Bloom: {} })
  stage.add({ Mesh: { geometry: sphere(), material: standardMaterial({ metallic: 1, roughness: 0 }) } })
  stage.add({ DirectionalLight: { intensity: 1e30 } })
  const pixels = await stage.draw()
  expect(shownAt(pixels, 0, 0)).toEqual([255, 255, 255, 255])
  const ramp = [1, 1.5, 2, 2.5, 3, 3.5].map((x) => shownAt(pixels, x, x)[0])
  expect(ramp).toEqual(ramp.toSorted((a, b) => b - a))
  expect(ramp.at(-1)).toBeGreaterThanOrEqual(Math.floor(srgbByte(0.1)))
  expect(ramp.at(-1)).toBeLessThan(130)
})
