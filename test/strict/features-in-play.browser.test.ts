// A game turns a feature on while it runs. No frame may wait for the compiler, and the feature must then show.
import { removeEntity } from 'bitecs'
import { box, plane, proceduralSky, radianceMaterial, standardMaterial, velvetBrdf } from 'relievo'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { hostOf } from '../../src/runtime/host.ts'
import { preloadPass } from '../../src/runtime/on-demand.ts'
import { NO_EMULATION, strictStage } from '../support/strict/index.ts'
import { texel } from './scenes.ts'

let stage, camera, crate, sun
const mesh = (fields, position) =>
  stage.add({ Transform: { position, scale: 0.6 }, Mesh: { geometry: box(), material: standardMaterial(fields) } })

beforeAll(async () => {
  stage = strictStage({ size: [48, 32], ...NO_EMULATION })
  stage.add({ Mesh: { geometry: plane({ width: 6, depth: 6 }) } })
  crate = mesh({ emissive: [3, 2, 1] }, [0, 0.3, 0])
  sun = stage.add({ Transform: { position: [1, 3, 2], lookAt: [0, 0, 0] }, DirectionalLight: {} })
  camera = stage.add({ Transform: { position: [0, 1.2, 3], lookAt: [0, 0.4, 0] }, Camera: {} })
  await stage.draw()
})
afterAll(() => stage.renderer.dispose())

const FEATURES = {
  'a shadow with exact edges': () => stage.put(sun, { Shadow: { edges: 'exact', resolution: 32 } }),
  'a sky': () => stage.add({ Environment: { map: proceduralSky() } }),
  'a BRDF': () =>
    stage.put(crate, { Mesh: { material: radianceMaterial({ brdf: velvetBrdf(), emissive: [3, 1, 0] }) } }),
  occlusion: () => stage.put(camera, { AmbientOcclusion: {} }),
  'another quality of occlusion': () => stage.put(camera, { AmbientOcclusion: { quality: 'low' } }),
  bloom: () => stage.put(camera, { Bloom: {} }),
  'another tone curve': () => stage.put(camera, { Camera: { toneMapping: 'none' } }),
  'a vignette': () => stage.put(camera, { Vignette: {} }),
  'a grade': () => stage.put(camera, { ColorGrading: { saturation: 0.3 } }),
  'a cut-out': () => mesh({ alphaMode: 'mask', baseColorTexture: texel(0, 200, 0, 255) }, [-1, 0.3, 0]),
  'a blended mesh': () => mesh({ alphaMode: 'blend', baseColor: [0, 0, 1, 0.5] }, [1, 0.3, 0]),
  'a sprite': () => stage.add({ Transform: { position: [0, 1.2, 0] }, Sprite: { texture: texel(255, 0, 0, 255) } }),
  'an outline': () => stage.put(crate, { Outline: {} }),
  'a decal': () =>
    stage.add({ Transform: { position: [0, 0.1, 1], lookAt: [0, -1, 0.9] }, Decal: { texture: texel(0, 0, 0, 255) } }),
}

const isFinished = () => hostOf('test', stage.canvas).loopFor('test').context.isFinished()

/** Not `readPixels`, which would draw the frame again with all its programs. */
function canvasBytes() {
  const { gl } = stage
  const bytes = new Uint8Array(48 * 32 * 4)
  const bound = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING)
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null)
  gl.readPixels(0, 0, 48, 32, gl.RGBA, gl.UNSIGNED_BYTE, bytes)
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound)
  return bytes.join()
}

// Its code is there already, as it is when a loader has fetched it. A model would otherwise show its rest pose first.
test('a pass that needs no program of its own starts in the frame that first wants it', async () => {
  await preloadPass('animation')
  const posed = stage.add({ Morph: {} })
  stage.renderer.render(0)
  expect(isFinished()).toBe(true)
  removeEntity(stage.world, posed)
})

test.each(Object.keys(FEATURES))('%s', async (name) => {
  const { driver, renderer } = stage
  const before = canvasBytes()
  FEATURES[name]()
  const play = () => (driver.frame(() => renderer.render(0)), canvasBytes())
  const polling = { interval: 10, timeout: 30_000 }
  await expect.poll(play, polling).not.toBe(before)
  await expect.poll(() => (play(), isFinished()), polling).toBe(true)
  const waits = driver.faults('blocking-link')
  driver.forget()
  expect(waits).toEqual([])
  await stage.draw()
})
