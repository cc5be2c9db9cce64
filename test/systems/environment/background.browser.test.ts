import { removeEntity } from 'bitecs'
import { box, createEnvironment, loadEnvironment, proceduralSky, sphere, standardMaterial } from 'relievo'
import { afterAll, beforeEach, expect, test } from 'vitest'
import { paint } from '../../reference/environment-integral.ts'
import { gap, linearOf, pixelAt, savePicture, shareDiffering, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 64] })
let camera
beforeEach(() => {
  stage.clear()
  camera = stage.add({ Camera: { toneMapping: 'none', antialias: false, fovY: 1 } })
})
afterAll(() => stage.renderer.dispose())

const colorOf = (direction) => direction.map((value) => 0.5 + (0.4 * value) / Math.hypot(...direction))
const DIRECTIONS = [
  [1, 0.3, 0.4],
  [-1, -0.3, 0.5],
  [0.4, 1, -0.3],
  [-0.5, -1, -0.3],
  [0.3, 0.5, 1],
  [-0.4, 0.3, -1],
  [-1, 0, 0],
  [0, 1, 0],
]
const look = (direction) => stage.put(camera, { Transform: { position: [0, 0, 0], lookAt: direction } })

/** The largest error of the picture's centre against `colorOf`, over views all around. */
async function worstError(expected = colorOf) {
  let worst = 0
  for (const direction of DIRECTIONS) {
    look(direction)
    worst = Math.max(worst, gap(pixelAt(await stage.draw(), 32, 32), expected(direction).map(srgbByte)))
  }
  return worst
}

function png(width, height, radianceAt) {
  const canvas = new OffscreenCanvas(width, height)
  const bytes = Array.from({ length: width * height }, (_, i) => [
    ...radianceAt(i % width, Math.floor(i / width)).map(srgbByte),
    255,
  ])
  canvas.getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(bytes.flat()), width, height), 0, 0)
  return canvas.convertToBlob()
}

test('a panorama is oriented as u = atan2(z, x) / 2π + ½, and turns about +Y', async () => {
  const { width, height, data } = paint(128, colorOf)
  const map = await loadEnvironment(
    await png(width, height, (x, y) => [...data.subarray((y * width + x) * 3, (y * width + x + 1) * 3)]),
  )
  const environment = stage.add({ Environment: { map } })
  expect(await worstError()).toBeLessThan(3)
  stage.Environment.rotation[environment] = Math.PI / 2
  expect(await worstError(([x, y, z]) => colorOf([-z, y, x]))).toBeLessThan(3)
  expect(await worstError()).toBeGreaterThan(50)
  stage.put(environment, { Environment: { background: false } })
  expect(pixelAt(await stage.draw(), 32, 32)).toEqual([0, 0, 0, 255])
})

test("six faces lie as three.js lays them, in the background and in a mirror's reflection", async () => {
  // The table in the OpenGL specification, with x negated.
  const faces = [
    (s, t) => [-1, -t, -s],
    (s, t) => [1, -t, s],
    (s, t) => [-s, 1, t],
    (s, t) => [-s, -1, -t],
    (s, t) => [-s, -t, 1],
    (s, t) => [s, -t, -1],
  ]
  const files = await Promise.all(
    faces.map((face) => png(32, 32, (x, y) => colorOf(face((x + 0.5) / 16 - 1, (y + 0.5) / 16 - 1)))),
  )
  stage.add({ Environment: { map: await loadEnvironment(files) } })
  expect(await worstError()).toBeLessThan(3)
  // From its centre, a mirror ball shows what is behind the viewer.
  stage.add({
    Mesh: { geometry: sphere(), material: standardMaterial({ metallic: 1, roughness: 0, doubleSided: true }) },
  })
  expect(await worstError((direction) => colorOf(direction.map((value) => -value)))).toBeLessThan(4)
})

test('a sun of a billion, seen directly and in a mirror with bloom on, leaves no black or white blocks', async () => {
  const map = createEnvironment(
    paint(128, ([x, y, z]) => (z < -0.9 && Math.hypot(x - 0.27, y - 0.27) < 0.03 ? [1e9, 1e9, 1e9] : [0.2, 0.2, 0.2])),
  )
  stage.add({ Environment: { map } })
  stage.add({
    Transform: { position: [0, 0, -2] },
    Mesh: { geometry: sphere(), material: standardMaterial({ metallic: 1, roughness: 0 }) },
  })
  stage.put(camera, { Bloom: {} })
  const pixels = await stage.draw()
  await savePicture('environment-bright-sun', pixels)
  const greens = pixels.data.filter((_, i) => i % 4 === 1)
  expect(Math.min(...greens)).toBeGreaterThan(srgbByte(0.15))
  expect(pixelAt(pixels, 48, 15)[1]).toBe(255)
  expect(pixelAt(pixels, 2, 61)[1]).toBeLessThan(250)
})

test('the sky lights a level matt surface as its own picture would', async () => {
  const environment = stage.add({ Environment: { map: proceduralSky({ clouds: 0, sunDirection: [3, 1, 0] }) } })
  const floor = stage.add({
    Transform: { position: [0, -2, 0] },
    Mesh: { geometry: box(), layers: 2, material: standardMaterial({ specular: 0 }) },
  })
  look([0, -1, 0])
  const direct = pixelAt(await stage.draw(), 32, 32)
    .slice(0, 3)
    .map(linearOf)
  stage.Environment.map[environment] = await stage.renderer.captureEnvironment({ size: 32, layers: 1 })
  const captured = pixelAt(await stage.draw(), 32, 32)
    .slice(0, 3)
    .map(linearOf)
  direct.forEach((value, c) => expect(Math.abs(captured[c] / value - 1)).toBeLessThan(0.08))
  expect(direct[2]).toBeGreaterThan(1.3 * direct[0])
  removeEntity(stage.world, floor)
})

test('a capture shows the scene as it was, in high range, and outlives a lost context', async () => {
  const environment = stage.add({ Environment: { map: createEnvironment(paint(64, colorOf)), background: false } })
  const lamp = stage.add({
    Transform: { position: [11, 5, 3] },
    Mesh: { geometry: box(), material: standardMaterial({ baseColor: [0, 0, 0], specular: 0, emissive: [40, 10, 0] }) },
  })
  await expect(stage.renderer.captureEnvironment({ size: 0 })).rejects.toThrow(
    'captureEnvironment: size must be a whole number',
  )
  const map = await stage.renderer.captureEnvironment({ position: [10, 5, 0], size: 32 })
  expect(stage.Environment.background[environment]).toBe(false)
  removeEntity(stage.world, lamp)
  stage.put(environment, { Environment: { map, background: true } })
  expect(await worstError()).toBeLessThan(3)
  stage.Environment.intensity[environment] = 0.02
  look([1, 0, 3])
  const before = await stage.draw()
  expect(gap(pixelAt(before, 32, 32), [0.8, 0.2, 0].map(srgbByte))).toBeLessThan(2)

  const loser = stage.gl.getExtension('WEBGL_lose_context')
  const event = (name) =>
    new Promise((resolve) => stage.canvas.addEventListener(name, () => setTimeout(resolve), { once: true }))
  await Promise.all([event('webglcontextlost'), loser.loseContext()])
  await Promise.all([event('webglcontextrestored'), loser.restoreContext()])
  stage.gl.getError()
  expect(shareDiffering(before, await stage.draw(), 0)).toBe(0)
})
