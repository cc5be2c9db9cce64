import { removeComponent, removeEntity } from 'bitecs'
import { box, createTexture, plane, renderTexture, standardMaterial, uniformEnvironment, updateTexture } from 'relievo'
import { matcap, radianceMaterial } from 'relievo'
import { afterEach, describe, expect, it } from 'vitest'
import { capabilitiesOf } from '../../../src/gpu/capabilities.ts'
import { psnr } from '../../../bench/harness/metrics.ts'
import { hostOf } from '../../../src/runtime/host.ts'
import { savePicture, shareDiffering } from '../../support/pictures.ts'
import { createQuiltStage, SIZE, strays } from './quilt-stage.ts'

const stage = createQuiltStage()
const { add, addCamera, addCard, put, renderer, world, Transform } = stage
const { stats } = renderer
afterEach(() => {
  stage.clear()
  renderer.setSize([4 * SIZE[0], 2 * SIZE[1]])
})

const texel = (...rgb) => ({ width: 1, height: 1, data: new Uint8Array([...rgb, 255]) })
const work = () => stats.referenceViews + stats.synthesisedViews + stats.checkViews
const step = () => (renderer.render(1 / 60), renderer.readPixels())

/** A floor with posts, and a block whose shadow falls far to its side. */
function addScene({ lamp = false, finished = false } = {}) {
  const texture = createTexture(texel(200, 200, 200))
  const material = standardMaterial({ baseColorTexture: texture, roughness: 1 })
  add({ Mesh: { geometry: plane({ width: 12, depth: 5 }), material }, Transform: { position: [0, -1.8, -5.5] } })
  const geometry = box({ width: 0.5, height: 1.2, depth: 0.5 })
  for (let i = 0; i < 5; i++) add({ Mesh: { geometry, material }, Transform: { position: [2 * i - 4, -1.2, -7] } })
  const mover = add({ Mesh: { geometry, material }, Transform: { position: [-2.5, -0.8, -4.5] } })
  const Shadow = { resolution: 512, cascades: 1 }
  const light = lamp
    ? add({ Transform: { position: [-4, 1.5, -4.5] }, PointLight: { intensity: 60, range: 15 }, Shadow })
    : add({ Transform: { position: [-5, 3, 0], lookAt: [0, 0, 0] }, DirectionalLight: { intensity: 4 }, Shadow })
  const sky = add({ Environment: { map: uniformEnvironment([0.2, 0.2, 0.3]) } })
  const camera = put(addCamera({ references: 'quality', viewCone: 0.15 }), { AmbientOcclusion: { radius: 0.4 } })
  if (finished) {
    put(camera, { Bloom: {} })
    addCard([20, 10, 5], [-2, -0.5, -6], [0.3, 0.3])
  }
  const pane = finished && addCard([0, 1, 0, 0.5], [2, -1, -4], [1, 1])
  return { texture, material, mover, light, sky, camera, pane }
}

/** Runs frames until one has nothing to do, and returns its picture. */
async function settle() {
  await renderer.ready()
  for (let frame = 0; frame < 8; frame++) renderer.render(1 / 60)
  expect(work()).toBe(0)
  return renderer.readPixels()
}

async function drawnInFull(camera) {
  const references = stage.Multiview.references[camera]
  const { whole } = await stage.drawViews(camera, { references: 'all' })
  put(camera, { Multiview: { references } })
  return whole
}

describe.each([
  ['straight to the tiles', {}],
  ['with a lamp, bloom and a blended pane', { lamp: true, finished: true }],
])('under a still camera, %s', (name, options) => {
  it('the views become the drawn ones, and then nothing is drawn or synthesised', async () => {
    const { camera } = addScene(options)
    const [truth, synthesised, settled] = [await drawnInFull(camera), await stage.draw(), await settle()]
    expect(stats.drawCalls, 'the display').toBe(1)
    expect(psnr(settled, truth)).toBeGreaterThan(48)
    expect(psnr(synthesised, truth), 'control').toBeLessThan(48)
  })

  // Straight to the tiles, synthesis alone measures 44.5 dB on SwiftShader. llvmpipe's 44.03 is too near to call.
  const firstPicture = options.finished ? it : capabilitiesOf(stage.gl).swiftShader ? it.fails : it.skip
  firstPicture('the first, synthesised picture is under 44 dB from the drawn one', async () => {
    const { camera } = addScene(options)
    const [truth, synthesised] = [await drawnInFull(camera), await stage.draw()]
    expect(psnr(synthesised, truth)).toBeLessThan(44)
  })

  it('a mover takes its shadow, its occlusion and its glow with it in every frame', async () => {
    const { camera, mover } = addScene(options)
    const before = await settle()
    const pictures = [0.5, 1, 1.5].map((x) => ((Transform.x[mover] = x - 2.5), step()))
    await savePicture(`multiview-reuse-${name.split(' ')[0]}`, pictures[2])
    for (const [i, picture] of pictures.entries()) {
      Transform.x[mover] = 0.5 * i - 2
      const [truth, afresh] = [await drawnInFull(camera), await stage.draw()]
      expect(psnr(picture, truth)).toBeGreaterThan(psnr(afresh, truth))
      expect(strays(picture, truth, 1, 20).length).toBeLessThanOrEqual(strays(afresh, truth, 1, 20).length + 4)
      expect(strays(before, truth, 1, 20).length, 'control').toBeGreaterThan(200)
    }
  })
})

describe("a small mover under 'auto'", () => {
  it.each([
    ['has half of the references drawn', 0, [3, 3]],
    ['spares most views of a scene that is too fine to synthesise', 12, [8, 3]],
  ])('%s, and leaves nothing behind', async (_, bars, counts) => {
    addCard([0.2, 0.2, 0.2], [0, 0, -10], [60, 20])
    const geometry = plane({ width: 0.1, depth: 0.1, segments: 60 })
    add({ Mesh: { geometry, material: standardMaterial({ unlit: true }) }, Transform: { position: [0, -1, -9] } })
    for (let i = 0; i < bars; i++) addCard([1, 1, 1], [0.4 * i - 2.2, 0.7, -2.5], [0.2, 0.8])
    const mover = addCard([0.4, 0.25, 0.2], [-1, -1, -4], [0.5, 0.5], 0.3)
    const camera = addCamera({ references: 'auto', viewCone: 0.18 })
    await renderer.ready()
    expect(stats.referenceViews).toBe(counts[0])
    const before = await settle()
    const pictures = [-0.6, -0.2, 0.2].map((x) => ((Transform.x[mover] = x), step()))
    expect(stats.referenceViews, 'two references, and one view in its turn').toBe(counts[1])
    // A change too large for that brings back the references that were left out.
    Transform.sx[mover] = Transform.sy[mover] = 3
    const [large, largeTruth] = [step(), await drawnInFull(camera)]
    expect(strays(large, largeTruth)).toEqual([])
    Transform.sx[mover] = Transform.sy[mover] = 0.5
    const truth = await drawnInFull(camera)
    expect(strays(pictures[2], truth)).toEqual([])
    expect(psnr(pictures[2], truth)).toBeGreaterThan(40)
    expect(strays(before, truth).length, 'control').toBeGreaterThan(200)
  })
})

describe('the frame after a change', () => {
  it('shows it, whatever it was', async () => {
    const { texture, material, mover, light, sky, camera, pane } = addScene({ finished: true })
    put(mover, { Tint: {} })
    const changes = {
      'a light dims': () => (stage.DirectionalLight.intensity[light] = 2),
      'a light turns': () => put(light, { Transform: { position: [5, 3, 0], lookAt: [0, 0, 0] } }),
      'a shadow ends': () => (stage.Shadow.distance[light] = 1),
      'a colour changes': () => (material.baseColor = [1, 0.5, 0.5]),
      'a texture is updated': () => updateTexture(texture, texel(100, 250, 250)),
      'the sky brightens': () => (stage.Environment.intensity[sky] = 2),
      'the sky is no longer shown': () => (stage.Environment.background[sky] = false),
      'the exposure': () => (stage.Camera.exposure[camera] = 1.5),
      'the bloom': () => (stage.Bloom.intensity[camera] *= 4),
      'the occlusion': () => (stage.AmbientOcclusion.contrast[camera] = 8),
      'the focus': () => (stage.Multiview.focusDistance[camera] = 3),
      'the camera moves': () => (Transform.x[camera] = 0.3),
      'a blended mesh moves': () => (Transform.x[pane] = 1),
      'the last blended mesh goes': () => removeEntity(world, pane),
      'a tint': () => put(mover, { Tint: { color: [1, 0, 0] } }),
      'a mesh is hidden': () => (stage.Mesh.visible[mover] = false),
      'an effect goes': () => removeComponent(world, camera, stage.Bloom),
    }
    for (const [name, change] of Object.entries(changes)) {
      const before = await settle()
      change()
      const [after, truth] = [step(), await drawnInFull(camera)]
      const fresh = await stage.draw()
      expect.soft(psnr(after, truth), name).toBeGreaterThan(psnr(fresh, truth) - 0.5)
      expect.soft(shareDiffering(before, truth, 4), `control: ${name}`).toBeGreaterThan(0.001)
    }

    await settle()
    renderer.setSize([4 * 60, 2 * 30])
    expect(shareDiffering(step(), await stage.draw(), 0), 'a new size').toBe(0)
  })

  it("shows a radiance material's new picture, though that idles too", async () => {
    const image = createTexture(texel(250, 0, 0))
    add({
      Mesh: { geometry: box(), material: radianceMaterial({ brdf: matcap(image) }) },
      Transform: { position: [0, 0, -4] },
    })
    addCamera({ references: 'ends' })
    const before = await settle()
    updateTexture(image, texel(0, 250, 0))
    const after = step()
    expect(shareDiffering(after, await stage.draw(), 0)).toBe(0)
    expect(shareDiffering(after, before, 100), 'control').toBeGreaterThan(0.02)
  })

  it('shows what came while only a capture was drawn', async () => {
    const { camera, mover } = addScene()
    await settle()
    Transform.x[mover] = 2
    hostOf('a test', stage.canvas).drawViews('a test', [])
    expect(psnr(step(), await drawnInFull(camera))).toBeGreaterThan(35)
  })
})

describe('nothing is kept', () => {
  const idles = async () => {
    await renderer.ready()
    for (let frame = 0; frame < 8; frame++) renderer.render(1 / 60)
    return work() === 0
  }

  it("with 'all', a game's system, or a texture that a camera draws to", async () => {
    addCard([1, 1, 1], [0, 0, -3], [1, 1])
    const camera = addCamera({ references: 'auto' })
    expect(await idles(), "control: 'auto', which draws every view of this").toBe(true)
    put(camera, { Multiview: { references: 'all' } })
    expect([await idles(), stats.referenceViews]).toEqual([false, 8])
    put(camera, { Multiview: { references: 'ends' } })
    const remove = renderer.addSystem(() => {})
    expect([await idles(), stats.synthesisedViews]).toEqual([false, 6])
    remove()
    expect(await idles(), 'control').toBe(true)
    add({ Camera: { target: renderTexture(4, 4) } })
    expect([await idles(), stats.synthesisedViews]).toEqual([false, 6])
  })
})
