import {
  createEnvironment,
  placeSun,
  plane,
  proceduralSky,
  sphere,
  standardMaterial,
  uniformEnvironment,
  updateSky,
} from 'relievo'
import { removeEntity } from 'bitecs'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { ggxAlbedo, integrate, paint, pointLights, shade, sheenAlbedo } from '../../reference/environment-integral.ts'
import { gap, linearOf, pixelAt, savePicture, shareDiffering, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIZE = 96
const stage = createStage({ size: [SIZE, SIZE] })
const camera = stage.add({
  Transform: { position: [0, 0, 3] },
  Camera: { projection: 'orthographic', height: 1, toneMapping: 'none', antialias: false },
})
const round = sphere({ segments: 96 })
const ball = stage.add({ Mesh: { geometry: round, material: standardMaterial() } })
const environment = stage.add({ Environment: { background: false } })
afterAll(() => stage.renderer.dispose())

const PROBES = Array.from({ length: 256 }, (_, i) => {
  const [x, y] = [(i % 16) * 6 + 3, (i >> 4) * 6 + 3]
  const [nx, ny] = [((x + 0.5) * 2) / SIZE - 1, 1 - ((y + 0.5) * 2) / SIZE]
  return { x, y, normal: [nx, ny, Math.sqrt(1 - nx * nx - ny * ny)] }
}).filter(({ normal }) => normal[2] > 0.2)

function drawBall(fields) {
  stage.Mesh.material[ball] = standardMaterial(fields)
  return stage.draw()
}

function rmse(pixels, truth) {
  const squares = PROBES.flatMap(({ x, y }, i) =>
    truth[i].map((value, c) => (pixelAt(pixels, x, y)[c] - srgbByte(value)) ** 2),
  )
  return Math.sqrt(squares.reduce((a, b) => a + b) / squares.length)
}

const largestStep = (a, b) => Math.max(...PROBES.map(({ x, y }) => gap(pixelAt(a, x, y), pixelAt(b, x, y))))
const bakeDraws = () => stage.renderer.stats.passes.find(({ name }) => name === 'environment').drawCalls

describe('under an even sky', () => {
  const worstError = (pixels) =>
    Math.max(...PROBES.map(({ x, y }) => Math.abs(linearOf(pixelAt(pixels, x, y)[1]) / 0.9 - 1)))

  test.each([
    ['a colour', () => uniformEnvironment([0.9, 0.9, 0.9])],
    ['a panorama', () => createEnvironment(paint(64, () => [0.9, 0.9, 0.9]))],
  ])('of %s, a white surface is as bright as the sky, whatever it is made of', async (_, create) => {
    stage.put(environment, { Environment: { map: create() } })
    const layers = { clearcoat: 1, clearcoatRoughness: 0.3, sheenColor: [1, 1, 1], sheenRoughness: 0.5 }
    for (const roughness of [0, 0.3, 0.6, 1]) {
      for (const fields of [{ metallic: 0 }, { metallic: 0.5 }, { metallic: 1 }, layers]) {
        expect(
          worstError(await drawBall({ roughness, ...fields })),
          JSON.stringify({ roughness, ...fields }),
        ).toBeLessThan(0.01)
      }
    }
    expect(worstError(await drawBall({ baseColor: [0.96, 0.96, 0.96] }))).toBeGreaterThan(0.02)
  })

  test('a black surface shows the albedo of its specular lobe, its coat or its sheen', async () => {
    stage.put(environment, { Environment: { map: uniformEnvironment() } })
    const black = { baseColor: [0, 0, 0] }
    const grey = (value) => [value, value, value]
    for (const roughness of [0.15, 0.5, 0.9]) {
      const albedos = PROBES.map(({ normal }) => ggxAlbedo(normal[2], roughness, 256))
      const lobe = albedos.map(([scale, bias]) => grey(0.04 * scale + bias))
      const sheen = PROBES.map(({ normal }) => grey(sheenAlbedo(normal[2], roughness, 1024)))
      const layered = {
        ...black,
        specular: 0,
        clearcoat: 1e-6,
        sheenColor: [1e-6, 0, 0],
        clearcoatRoughness: roughness,
        sheenRoughness: roughness,
      }
      const coated = await drawBall({ ...layered, clearcoat: 1 })
      expect(rmse(coated, lobe)).toBeLessThan(1.5)
      expect(rmse(coated, sheen)).toBeGreaterThan(10)
      expect(rmse(await drawBall({ ...layered, sheenColor: [1, 1, 1] }), sheen)).toBeLessThan(4)
      expect(rmse(await drawBall({ ...black, roughness }), lobe)).toBeLessThan(2.5)
    }
  })
})

describe('under a sky with a window and a sun of 200,000', () => {
  const SUN = [0.48, 0.6, 0.64]
  const INTENSITY = 0.02
  const panorama = paint(512, ([x, y, z]) => {
    if (x * SUN[0] + y * SUN[1] + z * SUN[2] > Math.cos(0.013)) return [2e5, 1.6e5, 1e5]
    return x < -0.85 ? [20, 60, 30] : y > 0 ? [5, 9, 20 - 10 * y] : [4, 3, 2]
  })
  const lights = pointLights(panorama, 8)
  const map = createEnvironment(panorama)
  const baseColor = [0.9, 0.6, 0.3]

  function truthOf(roughness, metallic, angle) {
    const inMap = ([x, y, z]) => [
      Math.cos(angle) * x - Math.sin(angle) * z,
      y,
      Math.sin(angle) * x + Math.cos(angle) * z,
    ]
    return PROBES.map(({ normal }) => {
      const light = integrate(lights, inMap(normal), inMap([0, 0, 1]), roughness)
      return shade(light, ggxAlbedo(normal[2], roughness, 256), baseColor, metallic).map((value) => value * INTENSITY)
    })
  }

  beforeAll(() => void stage.put(environment, { Environment: { map, intensity: INTENSITY } }))

  test.each([
    [0.3, true, 7],
    [0.6, true, 6],
    [0.3, false, 2.5],
    [1, false, 1],
  ])('roughness %f, metal %s, is within %f levels of the integral', async (roughness, metallic, bound) => {
    stage.Environment.rotation[environment] = 0.5
    const pixels = await drawBall({ baseColor, roughness, metallic: +metallic })
    await savePicture(`environment-ball-${roughness}-${metallic}`, pixels)
    expect(rmse(pixels, truthOf(roughness, metallic, 0.5))).toBeLessThan(bound)
    expect(rmse(pixels, truthOf(roughness, metallic, -0.5))).toBeGreaterThan(20)
  })

  test('turning it or dimming it bakes nothing', () => {
    stage.put(environment, { Environment: { rotation: 0, intensity: INTENSITY / 2 } })
    stage.renderer.render()
    expect(bakeDraws()).toBe(0)
    stage.put(environment, { Environment: { intensity: INTENSITY } })
  })

  test('a flat mirror shows the sun with its size and its energy', async () => {
    // The camera looks down at the sun's reflection, through a lens 0.1 radians wide.
    stage.put(camera, {
      Transform: { position: [-SUN[0], SUN[1], -SUN[2]], lookAt: [0, 0, 0] },
      Camera: { projection: 'perspective', fovY: 0.1 },
    })
    stage.put(environment, { Environment: { intensity: 2e-6 } })
    stage.Mesh.geometry[ball] = plane()
    const { data } = await drawBall({ metallic: 1, roughness: 0 })
    const reds = Array.from({ length: SIZE * SIZE }, (_, i) => linearOf(data[i * 4]) / 2e-6)
    const pixelSteradians = (0.1 / SIZE) ** 2
    const sunLux = lights.reduce((sum, value, i) => (i % 6 === 3 && value > 5 ? sum + value : sum), 0)
    expect((reds.reduce((a, b) => a + b) * pixelSteradians) / sunLux).toBeCloseTo(1, 1)
    expect((reds.filter((red) => red > 5e4).length * pixelSteradians) / (sunLux / 2e5)).toBeCloseTo(1, 0)
    stage.Mesh.geometry[ball] = round
    stage.put(camera, { Transform: { position: [0, 0, 3], lookAt: [0, 0, 0] }, Camera: { projection: 'orthographic' } })
    stage.put(environment, { Environment: { intensity: INTENSITY } })
  })

  test('the lifted sun, as a DirectionalLight, lights a ball as it did from the map', async () => {
    stage.put(environment, { Environment: { map: createEnvironment(panorama, { liftSun: true }), rotation: 0.5 } })
    const truth = truthOf(0.7, false, 0.5)
    expect(rmse(await drawBall({ baseColor, roughness: 0.7 }), truth)).toBeGreaterThan(30)
    const light = stage.add()
    placeSun(stage.world, light, environment)
    expect(rmse(await stage.draw(), truth)).toBeLessThan(2.5)
    removeEntity(stage.world, light)
  })
})

describe('changes', () => {
  const towards = (degrees) => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180), 0.3]

  test('a new map takes over whole, with its settings, after a few frames of baking, and the old one is freed', async () => {
    stage.put(environment, { Environment: { map: uniformEnvironment([0.5, 0, 0]), intensity: 1, rotation: 0 } })
    const before = await drawBall({})
    const memory = stage.renderer.stats.memory.radiance
    stage.put(environment, { Environment: { map: createEnvironment(paint(32, () => [0, 2, 0])), intensity: 0.25 } })
    let frames = 0
    for (
      stage.renderer.render();
      bakeDraws() > 0 && largestStep(before, stage.renderer.readPixels()) === 0;
      stage.renderer.render()
    )
      frames++
    expect(frames).toBeGreaterThan(2)
    expect(gap(pixelAt(stage.renderer.readPixels(), 48, 48), [0, srgbByte(0.5), 0])).toBeLessThan(1.5)
    stage.put(environment, { Environment: { map: uniformEnvironment(), intensity: 1 } })
    await stage.draw()
    expect(stage.renderer.stats.memory.radiance).toBe(memory)
  })

  test.each([
    ['chrome', { metallic: 1, roughness: 0.3 }],
    ['chalk', { roughness: 1, specular: 0 }],
  ])('%s follows a setting sun with no jump, and ends where a fresh bake does', async (_, fields) => {
    const sky = proceduralSky({ sunDirection: towards(3) })
    stage.put(environment, { Environment: { map: sky } })
    const first = await drawBall(fields)
    let last = first
    for (let frame = 1; frame <= 40; frame++) {
      // A day of four minutes, at 60 frames a second.
      updateSky(sky, { sunDirection: towards(3 - frame * 0.025) })
      stage.renderer.render()
      expect(bakeDraws()).toBeLessThan(12)
      const pixels = stage.renderer.readPixels()
      expect(largestStep(last, pixels)).toBeLessThanOrEqual(3)
      last = pixels
    }
    expect(largestStep(first, last)).toBeGreaterThan(6)
    for (let frame = 0; frame < 30 && bakeDraws() > 0; frame++) stage.renderer.render()
    expect(bakeDraws()).toBe(0)
    const settled = stage.renderer.readPixels()
    stage.put(environment, { Environment: { map: proceduralSky({ sunDirection: towards(2) }) } })
    expect(shareDiffering(settled, await stage.draw(), 1)).toBe(0)
  })

  test('a leap from day to night is whole in the very next frame', async () => {
    const sky = proceduralSky()
    stage.put(environment, { Environment: { map: sky } })
    const day = await drawBall({ metallic: 1, roughness: 0.1 })
    updateSky(sky, { sunDirection: towards(-30) })
    stage.renderer.render()
    const next = stage.renderer.readPixels()
    expect(shareDiffering(next, await stage.draw(), 0)).toBe(0)
    expect(shareDiffering(next, day)).toBeGreaterThan(0.5)
  })

  test('a bad value written into the store is reported, and mending it mends the picture', async () => {
    stage.put(environment, { Environment: { map: uniformEnvironment([0.2, 0.5, 0.8]), intensity: 1 } })
    const before = await drawBall({})
    stage.Environment.intensity[environment] = NaN
    expect(shareDiffering(before, await stage.draw({ expectErrors: true }))).toBeGreaterThan(0.1)
    expect(stage.problems.map(({ message }) => message).join()).toContain(
      `Environment on entity ${environment}: intensity must be`,
    )
    stage.Environment.intensity[environment] = 1
    expect(shareDiffering(before, await stage.draw({ expectErrors: true }), 0)).toBe(0)
  })
})
