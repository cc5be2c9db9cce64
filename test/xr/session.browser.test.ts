import { entityExists } from 'bitecs'
import { metaQuest3, XRDevice } from 'iwer'
import { box, plane, standardMaterial, uniformEnvironment, worldMatrix } from 'relievo'
import { isXrSupported, startXr } from 'relievo/xr'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { psnr } from '../../bench/harness/metrics.ts'
import { pixelAt, savePicture, shareDiffering } from '../support/pictures.ts'
import { createStage } from '../support/stage.ts'
import { crop } from '../systems/multiview/quilt-stage.ts'

/** Pixels along a side of one eye, which sees 90°. */
const EYE = 96
const stage = createStage({ size: [40, 30] })
const { add, put, renderer, world, gl } = stage
let device
let session

beforeEach(() => {
  vi.stubGlobal('innerWidth', 2 * EYE)
  vi.stubGlobal('innerHeight', EYE)
  device = new XRDevice(metaQuest3, { stereoEnabled: true, ipd: 0.0625, fovy: Math.PI / 2 })
  device.installRuntime({ forceInstall: true })
})
afterEach(async () => {
  await session?.end()
  vi.restoreAllMocks()
  device.uninstallRuntime()
  vi.unstubAllGlobals()
  stage.clear()
})

/** The canvas after some more of the renderer's frames. */
function framesOn(count = 3, read = () => renderer.readPixels()) {
  return new Promise((resolve) => {
    const stop = renderer.onFrame(() => --count === 0 && (stop(), resolve(read())))
  })
}
const eyesOf = (picture) => [0, EYE].map((left) => crop(picture, left, 0, [EYE, EYE]))
const positionOf = (entity) => worldMatrix(world, entity).slice(12, 15)
const near = (values) => values.map((value) => expect.closeTo(value, 4))

function centreOfWhite({ data }) {
  let [sum, x, y] = [0, 0, 0]
  for (let i = 0; i < EYE * EYE; i++) {
    const weight = (data[4 * i] / 255) ** 2.2
    sum += weight
    x += weight * ((i % EYE) + 0.5)
    y += weight * (Math.floor(i / EYE) + 0.5)
  }
  return [x / sum, y / sum]
}

/** The camera stands at x = 10, looks along −X and a little down, and has a white card 0.5 m ahead and 0.125 m up. */
function addCardScene() {
  add({ DirectionalLight: { intensity: 0 } })
  add({
    Mesh: { geometry: box({ width: 1e-4, height: 0.125, depth: 0.125 }), material: standardMaterial({ unlit: true }) },
    Transform: { position: [9.5, 2.125, 0] },
  })
  return add({
    Camera: { toneMapping: 'none', clearColor: [0, 0, 0] },
    Transform: { position: [10, 2, 0], lookAt: [0, 0, 0] },
  })
}

function expectCard(picture, headRight = 0) {
  eyesOf(picture).forEach((eye, i) => {
    const right = -headRight - (i - 0.5) * 0.0625
    const [x, y] = centreOfWhite(eye)
    expect(Math.abs(x - (EYE / 2) * (1 + right / 0.5)), `column in eye ${i}`).toBeLessThan(0.3)
    expect(Math.abs(y - (EYE / 2) * (1 - 0.125 / 0.5)), `row in eye ${i}`).toBeLessThan(0.3)
  })
}

describe('a session', () => {
  it.each(['drawn', 'synthesised'])('shows each eye its own view from the head, the second %s', async (secondEye) => {
    const camera = addCardScene()
    const page = await stage.draw()
    session = await startXr(renderer, camera, { secondEye })
    expectCard(await framesOn())
    expect([renderer.stats.referenceViews, renderer.stats.synthesisedViews]).toEqual(
      secondEye === 'drawn' ? [2, 0] : [1, 1],
    )
    device.position.x = 0.125
    expectCard(await framesOn(), 0.125)

    const { frame } = renderer.stats
    renderer.render(1)
    expect(renderer.stats.frame, "the page's own loop").toBe(frame)
    await session.end()
    renderer.render()
    expect(renderer.readPixels()).toMatchObject({ width: 40, height: 30 })
    expect(shareDiffering(renderer.readPixels(), page, 0)).toBe(0)
    expect(entityExists(world, session.head)).toBe(false)
  })

  it('has every pass in both eyes, with one shadow map', async () => {
    const material = standardMaterial({ baseColor: [0.7, 0.6, 0.5], roughness: 0.8 })
    add({ Mesh: { geometry: plane({ width: 12, depth: 12 }), material }, Transform: { position: [0, -1, 0] } })
    add({ Mesh: { geometry: box(), material }, Transform: { position: [0, -0.5, -2] } })
    const glowing = standardMaterial({ emissive: [9, 4, 1], baseColor: [1, 1, 1, 0.5], alphaMode: 'blend' })
    add({ Mesh: { geometry: box(), material: glowing }, Transform: { position: [-1, 0, -2], scale: [0.3, 0.3, 0.3] } })
    add({ Environment: { map: uniformEnvironment([0.3, 0.3, 0.4]) } })
    add({
      Transform: { position: [-3, 3, -1], lookAt: [0, 0, 0] },
      DirectionalLight: { intensity: 3 },
      Shadow: { cascades: 1, resolution: 512 },
    })
    const camera = add({ Camera: { fovY: Math.PI / 2 }, AmbientOcclusion: {}, Bloom: {} })

    renderer.setSize([EYE, EYE])
    const truths = []
    for (const x of [-0.03125, 0.03125, 0])
      truths.push((put(camera, { Transform: { position: [x, 0, 0] } }), await stage.draw()))
    renderer.setSize([40, 30])
    expect(psnr(truths[0], truths[1]), 'control').toBeLessThan(33)

    for (const [secondEye, least] of [
      ['drawn', 38],
      ['synthesised', 35],
    ]) {
      session = await startXr(renderer, camera, { secondEye })
      const picture = await framesOn()
      await savePicture(`xr-${secondEye}`, picture)
      expect(renderer.stats.shadowMapsDrawn + renderer.stats.shadowMapsReused).toBe(1)
      eyesOf(picture).forEach((eye, i) => expect(psnr(eye, truths[i]), `${secondEye} ${i}`).toBeGreaterThan(least))
      await session.end()
    }
    expect(stage.problems).toEqual([])
  })

  it("draws to the layer's framebuffer where it has one", async () => {
    const [framebuffer, storage] = [gl.createFramebuffer(), gl.createRenderbuffer()]
    const withBound = (body) => {
      const before = gl.getParameter(gl.FRAMEBUFFER_BINDING)
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer)
      body()
      gl.bindFramebuffer(gl.FRAMEBUFFER, before)
    }
    gl.bindRenderbuffer(gl.RENDERBUFFER, storage)
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA8, 2 * EYE, EYE)
    withBound(() => gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, storage))
    vi.spyOn(XRWebGLLayer.prototype, 'framebuffer', 'get').mockReturnValue(framebuffer)

    session = await startXr(renderer, addCardScene())
    const rows = new Uint8Array(8 * EYE * EYE)
    await framesOn(3, () => withBound(() => gl.readPixels(0, 0, 2 * EYE, EYE, gl.RGBA, gl.UNSIGNED_BYTE, rows)))
    const data = rows.map((_, i) => rows[(EYE - 1 - Math.floor(i / (8 * EYE))) * 8 * EYE + (i % (8 * EYE))])
    expectCard({ width: 2 * EYE, height: EYE, data })
    expect(pixelAt(renderer.readPixels(), 51, 36)[0], 'the canvas').toBe(0)
    await session.end()
    expect([gl.isFramebuffer(framebuffer), gl.getError()]).toEqual([true, gl.NO_ERROR])
  })

  it('has the head, controllers and hands as entities', async () => {
    const steps = []
    session = await startXr(renderer, addCardScene(), { onFrame: (dt) => steps.push(dt) })
    await framesOn(1)
    device.position.set(0, 1.7, -1)
    device.controllers.right.position.set(0.25, 1.6, -0.5)
    device.controllers.right.updateButtonValue('trigger', 1)
    await framesOn()
    expect(positionOf(session.head)).toEqual(near([9, 2.1, 0]))
    expect(positionOf(session.right.aim)).toEqual(near([9.5, 2, -0.25]))
    expect(session.right).toMatchObject({ kind: 'controller', selecting: true, squeezing: false })
    expect([session.left.selecting, session.right.gamepad.buttons[0].value]).toEqual([false, 1])
    expect(stage.Transform.sx[session.right.joints.wrist]).toBe(0)
    expect(steps.at(-1)).toBeGreaterThan(0)

    device.primaryInputMode = 'hand'
    device.hands.left.position.set(-0.25, 1.6, -0.5)
    await framesOn()
    const [x, y, z] = positionOf(session.left.joints['index-finger-tip'])
    expect(session.left.kind).toBe('hand')
    expect(Math.hypot(x - 9.5, y - 2, z - 0.25)).toBeLessThan(0.2)
  })

  it('gives the page back when the headset ends it, or the camera goes', async () => {
    const camera = addCardScene()
    session = await startXr(renderer, camera)
    await expect(startXr(renderer, camera)).rejects.toThrow('has a session already')
    await device.activeSession.end()
    await session.ended
    session = await startXr(renderer, camera)
    stage.clear()
    await session.ended
    const { frame } = renderer.stats
    renderer.render()
    expect(renderer.stats.frame).toBe(frame + 1)
  })
})

describe('startXr says why it cannot start', () => {
  it('with bad arguments, a refusal, no headset or no WebXR', async () => {
    const camera = addCardScene()
    await expect(startXr(renderer, add())).rejects.toThrow('has no Camera')
    await expect(startXr(renderer, camera, { mode: 'inline' })).rejects.toThrow('mode must be one of')
    vi.spyOn(navigator.xr, 'requestSession').mockRejectedValue(new DOMException('Denied.', 'SecurityError'))
    await expect(startXr(renderer, camera)).rejects.toThrow(/was refused.*Denied/)
    expect(await isXrSupported()).toBe(true)
    vi.spyOn(navigator.xr, 'isSessionSupported').mockResolvedValue(false)
    await expect(startXr(renderer, camera)).rejects.toThrow("no headset that offers 'immersive-vr'")
    vi.stubGlobal('navigator', {})
    await expect(startXr(renderer, camera)).rejects.toThrow('has no WebXR')
    expect(await isXrSupported()).toBe(false)
    vi.unstubAllGlobals()
    expect(pixelAt(await stage.draw(), 1, 1)).toEqual([0, 0, 0, 255])
  })
})
