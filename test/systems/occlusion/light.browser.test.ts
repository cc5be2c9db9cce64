import { removeComponent, removeEntity } from 'bitecs'
import { createTexture, standardMaterial, uniformEnvironment } from 'relievo'
import { beforeEach, describe, expect, test } from 'vitest'
import { linearOf, savePicture, shareDiffering } from '../../support/pictures.ts'
import { createStage } from '../../support/stage.ts'
import { mean, scenesOn, SIZE } from './scenes.ts'

const stage = createStage({ size: SIZE })
const { addBox, addFloor, addCamera, openness, trace } = scenesOn(stage)
const sky = uniformEnvironment([0.6, 0.6, 0.6])
let camera, environment

beforeEach(() => {
  stage.clear()
  environment = stage.add({ Environment: { map: sky } })
  camera = addCamera([0, 2.6, 1.6], [0, 0, 0.1], { debugView: 'none', toneMapping: 'none' })
})

/** A floor that meets a wall. Returns the floor's pixels within 25 cm of the wall, with the truth there. */
function crease(floorFields, wallFields = {}) {
  const floor = addFloor(30, standardMaterial({ roughness: 1, ...floorFields }))
  addBox([0, 1.5, -0.5], [10, 3, 1], standardMaterial({ roughness: 1, ...wallFields }))
  const { samples, surfaceAt } = trace(camera, { count: 300 })
  // An anti-aliased pixel that the wall shares has no one truth.
  const shared = (pixel) =>
    stage.Camera.antialias[camera] && surfaceAt(pixel % SIZE[0], Math.floor(pixel / SIZE[0])).entity !== floor
  return samples.filter(({ entity, weighted, pixel }) => entity === floor && weighted < 0.87 && !shared(pixel))
}

async function lightAt(samples, channel = 1) {
  const { data } = await stage.draw()
  return mean(samples.map(({ pixel }) => linearOf(data[4 * pixel + channel])))
}

/** The light with occlusion, and without. */
async function onAndOff(samples) {
  stage.put(camera, { AmbientOcclusion: {} })
  const on = await lightAt(samples)
  removeComponent(stage.world, camera, stage.AmbientOcclusion)
  return [on, await lightAt(samples)]
}

const trueOpenness = (samples) => mean(samples.map(({ weighted }) => weighted))

describe.each([true, false])('with antialias %s', (antialias) => {
  beforeEach(() => void stage.put(camera, { Camera: { antialias } }))

  test('indirect light is scaled by the openness', async () => {
    const samples = crease({})
    const [on, off] = await onAndOff(samples)
    expect(trueOpenness(samples)).toBeLessThan(0.82)
    expect(Math.abs(on / off - trueOpenness(samples))).toBeLessThan(0.04)
  })

  test('direct light is not dimmed', async () => {
    const samples = crease({})
    removeEntity(stage.world, environment)
    stage.add({ Transform: { position: [0, 3, 2], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 2 } })
    const [on, off] = await onAndOff(samples)
    expect(off).toBeGreaterThan(0.3)
    expect(on).toBe(off)
  })

  test('emission is not dimmed', async () => {
    const samples = crease({ baseColor: [0.5, 0.5, 0.5], emissive: [0, 0.4, 0] })
    expect((await lightAt(samples, 1)) - (await lightAt(samples, 0))).toBeCloseTo(0.4, 2)
    const [on, off] = await onAndOff(samples)
    expect(on).toBeLessThan(off - 0.03)
  })

  test("a blended sprite's quad casts no occlusion, and takes none from what is behind it", async () => {
    const samples = crease({})
    const [shut, open] = await onAndOff(samples)
    expect(shut).toBeLessThan(0.9 * open)
    stage.put(camera, { AmbientOcclusion: {} })
    const bare = await stage.draw()
    const material = standardMaterial({ alphaMode: 'blend', baseColor: [1, 1, 1, 0] })
    addBox([0, 0.1, 0.3], [4, 0.01, 0.8], material)
    expect(shareDiffering(await stage.draw(), bare, 1)).toBe(0)
    material.baseColor = [1, 1, 1, 1]
    const [on, off] = await onAndOff(samples)
    expect(on).toBeCloseTo(off, 2)
  })

  test('a mirror loses less of its reflection than a rough metal does', async () => {
    const samples = crease({ metallic: 1 })
    const [rough, roughOff] = await onAndOff(samples)
    stage.Mesh.material[samples[0].entity].roughness = 0.05
    const [smooth, smoothOff] = await onAndOff(samples)
    expect(Math.abs(rough / roughOff - trueOpenness(samples))).toBeLessThan(0.04)
    expect(1 - smooth / smoothOff).toBeGreaterThan(0.25 * (1 - rough / roughOff))
    expect(1 - smooth / smoothOff).toBeLessThan(0.6 * (1 - rough / roughOff))
  })

  test("the darker of the material's occlusion texture and the rays counts, not their product", async () => {
    const black = createTexture({ width: 1, height: 1, data: new Uint8Array([0, 0, 0, 255]) })
    const samples = crease({ occlusionTexture: black, occlusionStrength: 0 })
    const material = stage.Mesh.material[samples[0].entity]
    const [marched, open] = await onAndOff(samples)
    material.occlusionStrength = 0.6
    for (const light of await onAndOff(samples)) expect(light / open).toBeCloseTo(0.4, 1.7)
    material.occlusionStrength = 0.05
    expect((await onAndOff(samples))[0]).toBeCloseTo(marched, 2)
  })

  test('a red wall tints a white floor only with bounce on', async () => {
    const samples = crease({}, { baseColor: [1, 0, 0] })
    const redness = async () => (await lightAt(samples, 0)) - (await lightAt(samples, 1))
    expect(await redness()).toBeCloseTo(0, 2)
    stage.put(camera, { AmbientOcclusion: { bounce: true } })
    // The wall takes the sky's place in the occluded share of the hemisphere.
    const expected = 0.6 * (1 - trueOpenness(samples))
    expect(Math.abs((await redness()) / expected - 1)).toBeLessThan(0.25)
    await savePicture('occlusion-bounce', stage.renderer.readPixels())
    stage.put(camera, { Camera: { debugView: 'occlusion' } })
    const shown = await openness()
    expect(Math.abs(mean(samples.map(({ pixel }) => shown[pixel])) - trueOpenness(samples))).toBeLessThan(0.04)
  })

  test('among white walls under an even sky, bounce gives back the light that occlusion takes', async () => {
    const samples = crease({})
    stage.put(camera, { AmbientOcclusion: { bounce: true } })
    const [on, off] = await onAndOff(samples)
    expect(on / off).toBeCloseTo(1, 1.4)
  })
})
