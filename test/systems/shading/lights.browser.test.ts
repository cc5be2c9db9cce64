import { vec3 } from 'gl-matrix'
import { plane, standardMaterial } from 'relievo'
import { beforeEach, expect, test } from 'vitest'
import { gltfReflection, punctualLight } from '../../reference/punctual.ts'
import { pixelAt, savePicture, srgbByte } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'

const SIZE = 64
const EYE = [0, 6, 7]
const stage = createStage({ size: [SIZE, SIZE] })
beforeEach(() => stage.clear())

function addFloor(look, effects = {}) {
  stage.add({ Mesh: { geometry: plane({ width: 60, depth: 60 }), material: standardMaterial(look) } })
  stage.add({ Transform: { position: EYE, lookAt: [0, 0, 0] }, Camera: { toneMapping: 'none', fovY: 0.8 }, ...effects })
}

/** The worst gap, in levels, between the picture and `truth(point on the floor, direction to the eye)`. */
function worstError(pixels, truth) {
  const back = vec3.normalize([], EYE)
  const up = [0, back[2], -back[1]]
  let worst = 0
  for (let y = 0; y < SIZE; y += 2) {
    for (let x = 0; x < SIZE; x += 2) {
      const [u, v] = [x, y].map((p) => ((2 * (p + 0.5)) / SIZE - 1) * Math.tan(0.4))
      const toEye = vec3.normalize([], [-u, back[1] + v * up[1], back[2] + v * up[2]])
      const shown = pixelAt(pixels, x, y)
      truth(vec3.scaleAndAdd([], EYE, toEye, -EYE[1] / toEye[1]), toEye).forEach((light, c) => {
        worst = Math.max(worst, Math.abs(shown[c] - srgbByte(light)))
      })
    }
  }
  return worst
}

const litBy = (look, lights) => (point, toEye) =>
  lights.reduce(
    (sum, light) => {
      const { toLight, lux } = punctualLight(light, point)
      return lux === 0
        ? sum
        : vec3.scaleAndAdd(sum, sum, vec3.mul([], gltfReflection(look, [0, 1, 0], toLight, toEye), light.color), lux)
    },
    [0, 0, 0],
  )

function addLight({ position, lookAt, ...fields }) {
  stage.add({ Transform: { position, lookAt }, [fields.outerAngle ? 'SpotLight' : 'PointLight']: fields })
}

const PLASTIC = { baseColor: [0.8, 0.3, 0.1], metallic: 0, roughness: 0.45 }

test.each([
  PLASTIC,
  { baseColor: [0.9, 0.7, 0.3], metallic: 1, roughness: 0.6 },
  { baseColor: [0.1, 0.4, 0.9], metallic: 0.5, roughness: 0.35 },
])("two suns on %j follow glTF's BRDF", async (look) => {
  addFloor(look)
  const suns = [
    [1, 3, -4],
    [-3, 1, 2],
  ]
  for (const position of suns)
    stage.add({ Transform: { position, lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 0.8 } })
  const truth = (count) => (_, toEye) =>
    suns
      .slice(0, count)
      .reduce(
        (sum, sun) => vec3.scaleAndAdd(sum, sum, gltfReflection(look, [0, 1, 0], vec3.normalize([], sun), toEye), 0.8),
        [0, 0, 0],
      )
  const pixels = await stage.draw()
  expect(worstError(pixels, truth(2))).toBeLessThan(1.5)
  expect(worstError(pixels, truth(1))).toBeGreaterThan(4)
})

test('point and spot lights follow KHR_lights_punctual', async () => {
  const lights = [
    { position: [-2, 1.5, 0], color: [1, 1, 1], intensity: 4, range: 4 },
    { position: [1, 2, -4], color: [0.2, 1, 0.2], intensity: 3 },
    { position: [3, 4, 2], lookAt: [1, 0, 1], color: [0.3, 0.3, 1], intensity: 60, innerAngle: 0.1, outerAngle: 0.45 },
  ]
  addFloor(PLASTIC)
  lights.forEach(addLight)
  const pixels = await stage.draw()
  expect(worstError(pixels, litBy(PLASTIC, lights))).toBeLessThan(2)
  expect(worstError(pixels, litBy(PLASTIC, lights.slice(0, 2)))).toBeGreaterThan(20)
})

test('256 lights add up as they do when every one is asked; a 257th gets one warning', async () => {
  const lights = Array.from({ length: 256 }, (_, i) => ({
    position: [((i % 16) - 7.5) * 0.4, 0.5, ((i >> 4) - 9) * 0.45],
    color: [(i * 7) % 5, (i * 3) % 4, i % 3].map((v) => v / 4),
    intensity: 0.25,
    range: 0.9,
  }))
  addFloor(PLASTIC)
  lights.forEach(addLight)
  const pixels = await stage.draw()
  await savePicture('lights-256', pixels)
  expect(worstError(pixels, litBy(PLASTIC, lights))).toBeLessThan(3)
  expect(worstError(pixels, litBy(PLASTIC, lights.slice(0, 224)))).toBeGreaterThan(20)
  expect(stage.problems).toEqual([])

  addLight({ position: [0, 1, 0], color: [1, 1, 1], intensity: 1e-6, range: 1 })
  expect((await stage.draw()).data).toEqual(pixels.data)
  await stage.draw()
  expect(stage.problems.map((p) => p.message)).toEqual([expect.stringContaining('More than 256')])
})

test.each([0, 0.4])('fog with a height falloff of %s matches the integral of its density', async (heightFalloff) => {
  const Fog = { color: [0.1, 0.5, 0.9], density: 0.2, start: 2, heightFalloff }
  addFloor({ baseColor: [0.9, 0.2, 0], unlit: true }, { Fog })
  const truth = (point, toEye) => {
    const path = vec3.distance(point, EYE) - Fog.start
    let depth = 0
    for (let i = 0.5; i < 200; i++)
      depth += (Fog.density * Math.exp((-heightFalloff * toEye[1] * path * i) / 200) * path) / 200
    return vec3.lerp([], Fog.color, [0.9, 0.2, 0], Math.exp(-depth))
  }
  const pixels = await stage.draw()
  expect(worstError(pixels, truth)).toBeLessThan(1.5)
  expect(worstError(pixels, () => [0.9, 0.2, 0])).toBeGreaterThan(50)
})
