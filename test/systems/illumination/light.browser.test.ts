import { removeComponent, removeEntity } from 'bitecs'
import {
  box,
  createTexture,
  lambertBrdf,
  radianceMaterial,
  sphere,
  standardMaterial,
  uniformEnvironment,
} from 'relievo'
import { afterAll, beforeEach, expect, test, vi } from 'vitest'
import { gap, pixelAt, savePicture, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const stage = createStage({ size: [64, 48] })
beforeEach(() => stage.clear())
afterAll(() => stage.renderer.dispose())

const cube = box()
const matt = (baseColor, fields = {}) => standardMaterial({ baseColor, roughness: 1, specular: 0, ...fields })
const brightest = ({ data }) => data.reduce((most, value, i) => (i % 4 < 3 ? Math.max(most, value) : most), 0)
const LOW = { GlobalIllumination: { quality: 'low' } }

/** Six slabs 10 cm thick around a room of 3 m, turned off the axes. The last is the roof. */
function addRoom(on, material) {
  const rotation = [0, Math.sin(0.2), 0, Math.cos(0.2)]
  const turned = ([x, y, z]) => [x * Math.cos(0.4) + z * Math.sin(0.4), y, z * Math.cos(0.4) - x * Math.sin(0.4)]
  return [0, 2, 1].flatMap((axis) =>
    [-1.55, 1.55].map((offset) => {
      const position = turned([0, 1, 2].map((i) => (i === axis ? offset : 0)) as never)
      const scale = [0, 1, 2].map((i) => (i === axis ? 0.1 : 3.2))
      return on.add({ Transform: { position, rotation, scale }, Mesh: { geometry: cube, material } })
    }),
  )
}

const addCamera = (on, fields = {}, lookAt = [-1.5, -1.2, -1]) =>
  on.add({ Transform: { position: [0.5, 0, 1], lookAt }, Camera: { toneMapping: 'none', fovY: 1.5, ...fields } })

test('a sealed room is black under a bright sky, and its light fades in once the roof is gone', async () => {
  const roof = addRoom(stage, matt([0.7, 0.7, 0.7])).at(-1)
  stage.add({ Environment: { map: uniformEnvironment([1, 1, 1]) } })
  stage.add({ Transform: { position: [2, 5, 3], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 6 }, Shadow: {} })
  const camera = addCamera(stage, { exposure: 4, toneMapping: 'neutral' })
  stage.put(camera, LOW)
  const sealed = await stage.draw()
  await savePicture('illumination-sealed', sealed)
  expect(brightest(sealed)).toBeLessThanOrEqual(3)

  stage.put(camera, { Camera: { exposure: 0.5, toneMapping: 'none' } })
  removeEntity(stage.world, roof)
  const floor = (pixels) => pixelAt(pixels, 32, 44)[0]
  const levels = [0]
  for (let frames = 0, changing = 0; changing < 60 && frames < 4000; frames++) {
    stage.renderer.render(1 / 60)
    levels.push(floor(stage.renderer.readPixels()))
    if (new Set(levels).size > 3) changing++
    else await new Promise((resolve) => setTimeout(resolve, 20))
  }
  // The first step is the sun's direct light, if it reaches that pixel.
  const steps = levels.slice(2).map((level, i) => level - levels[i + 1])
  const rise = levels.at(-1) - levels[1]
  expect(rise).toBeGreaterThan(25)
  expect(Math.min(...steps)).toBeGreaterThanOrEqual(-1)
  expect(Math.max(...steps)).toBeLessThan(0.45 * rise)

  const settled = floor(await stage.draw())
  removeComponent(stage.world, camera, stage.GlobalIllumination)
  expect(floor(await stage.draw())).toBeGreaterThan(settled + 5)
})

test('with no sky and no light, glowing textured walls light every kind of material as a furnace does', async () => {
  // The walls reflect half of the red and a fifth of the green, so their radiance is 0.25 / (1 − albedo).
  const baseColorTexture = createTexture({ width: 1, height: 1, data: Uint8Array.of(188, 124, 0, 255) })
  const walls = addRoom(stage, matt([1, 1, 1], { baseColorTexture, emissive: [0.25, 0.25, 0.25] }))
  const furnace = [0.5, 0.25 / 0.8, 0.25]
  const camera = addCamera(stage, {}, [0, 0, 0])
  stage.put(camera, LOW)
  const white = [1, 1, 1] as const
  const ball = stage.add({ Transform: { scale: [0.3, 0.3, 0.3] }, Mesh: { geometry: sphere(), material: matt(white) } })
  const materials = [
    matt(white),
    matt(white, { alphaMode: 'blend', baseColor: [1, 1, 1, 0.99] }),
    standardMaterial({ metallic: 1, roughness: 0.1 }),
    radianceMaterial({ brdf: lambertBrdf(), sources: 12 }),
  ]
  for (const material of materials) {
    stage.put(ball, { Mesh: { material } })
    expect(gap(pixelAt(await stage.draw(), 32, 24).slice(0, 3), furnace.map(srgbByte))).toBeLessThanOrEqual(4)
  }
  // Tinted black, the walls reflect nothing, and what is left is their emission and the tint's.
  for (const wall of walls) stage.put(wall, { Tint: { color: [0, 0, 0], emissive: [0, 0, 0.25] } })
  expect(gap(pixelAt(await stage.draw(), 32, 24).slice(0, 3), [0.25, 0.25, 0.5].map(srgbByte))).toBeLessThanOrEqual(4)
  stage.put(camera, { GlobalIllumination: { intensity: 0 } })
  expect(pixelAt(await stage.draw(), 32, 24).slice(0, 3)).toEqual([0, 0, 0])
  expect(stage.problems).toEqual([])
})

test('without a worker it warns once and gives the same light, which the debug view shows on balls', async () => {
  vi.stubGlobal('Worker', undefined)
  const own = createStage({ size: [64, 48] })
  try {
    addRoom(own, matt([0.5, 0.5, 0.5], { emissive: [0.1, 0.1, 0.1] }))
    const camera = own.put(addCamera(own), LOW)
    expect(Math.abs(brightest(await own.draw()) - srgbByte(0.2))).toBeLessThanOrEqual(3)
    // Probes now hold twice the walls' radiance of 0.2, and the walls show 0.1 and half of that.
    own.put(camera, { GlobalIllumination: { intensity: 2 } })
    expect(Math.abs(brightest(await own.draw()) - srgbByte(0.3))).toBeLessThanOrEqual(3)
    own.put(camera, { Camera: { debugView: 'probes' } })
    const balls = await own.draw()
    await savePicture('illumination-probes', balls)
    expect(Math.abs(brightest(balls) - srgbByte(0.4))).toBeLessThanOrEqual(3)
    expect(own.problems.map(({ message }) => message)).toEqual([expect.stringContaining('could not start a worker')])

    const before = own.renderer.stats.memory.radiance
    removeComponent(own.world, camera, own.GlobalIllumination)
    await own.draw()
    expect(own.renderer.stats.memory.radiance).toBeLessThan(before / 10)
  } finally {
    vi.unstubAllGlobals()
    own.renderer.dispose()
  }
})
