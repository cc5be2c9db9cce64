// Whole scenes under the emulations of real drivers. The truth is the same scene without the emulation.
import { box, materialShader, standardMaterial } from 'relievo'
import { afterEach, expect, it } from 'vitest'
import { addFullScene } from '../support/full-scene.ts'
import { pixelAt, savePicture, shareDiffering } from '../support/pictures.ts'
import { NO_EMULATION, strictStage } from '../support/strict/index.ts'
import { texel } from './scenes.ts'

const stages = []
afterEach(() => stages.splice(0).forEach(({ renderer }) => renderer.dispose()))

function stageWith(options, size = [128, 96]) {
  stages.push(strictStage({ size, ...NO_EMULATION, ...options }))
  return stages.at(-1)
}

const shareLit = (pixels) => shareDiffering(pixels, { data: pixels.data.map((_, i) => (i % 4 === 3 ? 255 : 0)) }, 30)

it('Adreno: 16-bit struct members leave shadows and textures as they are, near and far', async () => {
  const [plain, narrow] = [stageWith({}), stageWith({ halfStructs: true })]
  const scenes = [plain, narrow].map((stage) => addFullScene(stage))
  for (const distance of [1, 12]) {
    const [truth, shown] = await Promise.all(
      [plain, narrow].map((stage, i) => {
        const Transform = { position: [0, 2.5 * distance, 4.5 * distance], lookAt: [0, 0.3, 0] }
        stage.put(scenes[i].camera, { Transform, Camera: { fovY: 0.8 / distance, far: 100 } })
        stage.put(scenes[i].sun, { Shadow: { resolution: 1024 } })
        return stage.draw()
      }),
    )
    await savePicture(`strict-structs-${distance}`, shown)
    expect(shareLit(truth)).toBeGreaterThan(0.8)
    expect(shareDiffering(shown, truth, 8)).toBeLessThan(0.002)
  }
})

it('Metal: with an interpolating mix, a NaN in one material spoils no other pixel', async () => {
  const stage = stageWith({ interpolatingMix: true })
  const { crate } = addFullScene(stage)
  const surface = 'void describe(inout Surface s) { s.emissive = vec3(uintBitsToFloat(uint(bits) << 16)); }'
  const withBits = (bits) => {
    const shader = materialShader({ surface, uniforms: { bits } })
    stage.put(crate, { Mesh: { material: standardMaterial({ baseColor: [0, 0, 0], specular: 0, shader }) } })
    return stage.draw()
  }
  const [black, spoilt] = [await withBits(0), await withBits(0x7fc0)]
  await savePicture('strict-mix', spoilt)
  expect(shareLit(black)).toBeGreaterThan(0.8)
  expect(shareDiffering(spoilt, black, 8)).toBeLessThan(0.002)
})

it('16 texture units: a mesh with 13 maps is drawn under a sky, exact edges and a lamp', async () => {
  const stage = stageWith({ sixteenUnits: true })
  const { sun, lamp } = addFullScene(stage)
  stage.put(sun, { Shadow: { edges: 'exact' } })
  stage.put(lamp, { Shadow: { resolution: 64 } })
  const maps = `baseColor emissive occlusion metallicRoughness specular specularColor clearcoat clearcoatRoughness
    sheenColor sheenRoughness transmission normal clearcoatNormal`.split(/\s+/)
  const material = standardMaterial({
    ...Object.fromEntries(
      maps.map((map) => [`${map}Texture`, texel(...(/ormal/.test(map) ? [128, 128] : [255, 255]), 255, 255)]),
    ),
    baseColor: [0, 0, 0],
    emissive: [1, 0, 1],
    clearcoat: 0.1,
    sheenColor: [0.01, 0.01, 0.01],
    transmission: 0.01,
  })
  stage.add({ Transform: { position: [0, 1.4, 2.25], scale: 0.5 }, Mesh: { geometry: box(), material } })
  const [red, green, blue] = pixelAt(await stage.draw(), 64, 48)
  expect(Math.min(red, blue) - green).toBeGreaterThan(80)
})

it('phones: targets take at most 70 bytes a pixel, and 16 more with a blended mesh', async () => {
  const stage = stageWith({})
  addFullScene(stage)
  const blended = stage.Mesh.material.findIndex((material) => material?.alphaMode === 'blend')
  // What does not grow with the picture cancels. Unused targets are freed after some frames.
  async function bytesAt(side) {
    stage.renderer.setSize([side, side])
    await stage.draw()
    for (let i = 0; i < 4; i++) stage.renderer.render(1)
    return stage.driver.allocatedBytes()
  }
  const perPixel = async () => {
    const small = await bytesAt(64)
    return ((await bytesAt(192)) - small) / (192 ** 2 - 64 ** 2)
  }
  stage.Mesh.visible[blended] = false
  const opaque = await perPixel()
  expect(opaque).toBeGreaterThan(16)
  expect(opaque).toBeLessThanOrEqual(70)
  stage.Mesh.visible[blended] = true
  expect((await perPixel()) - opaque).toBeLessThanOrEqual(16)
})

it('phones: a failed allocation lowers the quality and says so, and leaves no black frame', async () => {
  const stage = stageWith({}, [256, 192])
  addFullScene(stage)
  const truth = await stage.draw()
  stage.renderer.setSize([32, 24])
  await stage.draw()
  stage.driver.options.memoryLimit = stage.driver.allocatedBytes() + 30 * 256 * 192
  stage.renderer.setSize([256, 192])
  await stage.renderer.ready()
  const shown = stage.renderer.readPixels()
  await savePicture('strict-memory', shown)
  expect(stage.driver.refusals).toBeGreaterThan(0)
  expect(shareLit(truth)).toBeGreaterThan(0.8)
  expect(shareDiffering(shown, truth, 40)).toBeLessThan(0.1)
  expect(stage.problems.map(({ message }) => message).join()).toMatch(/memory/i)
})
