/// <reference types="webxr" />
import type { World } from 'bitecs'
import { describe, messageOf } from '../base/describe.ts'
import { choice, number, resolveFields, type Schema } from '../base/fields.ts'
import { tablesOf } from '../components/tables.ts'
import { hostOf, type Host } from '../runtime/host.ts'
import { preloadPass } from '../runtime/on-demand.ts'
import { Headset, type Granted } from './headset.ts'
import type { XrMode, XrOptions, XrSession } from './types.ts'

const schema: Schema<XrOptions> = {
  mode: choice('immersive-vr', 'immersive-ar'),
  space: choice('local', 'local-floor'),
  secondEye: choice('drawn', 'synthesised'),
  framebufferScale: number(1, { above: 0 }),
  onFrame: {
    initial: null,
    expected: 'a function, or null',
    accepts: (value) => value === null || typeof value === 'function',
  },
}

/** The renderers that have a session, or are asking for one. */
const busy = new WeakSet<Host>()

/** Whether a session of that mode can be asked for. Use it to decide whether to show a button. */
export async function isXrSupported(mode: XrMode = 'immersive-vr'): Promise<boolean> {
  return (await globalThis.navigator?.xr?.isSessionSupported(mode).catch(() => false)) ?? false
}

/**
 * Shows a camera in a headset. Call it from a click, since browsers grant a session only then. Until the session ends
 * the headset draws the frames: the game's update goes in `onFrame`, and `renderer.render` does nothing.
 */
export async function startXr(
  renderer: { readonly world: World; readonly canvas: HTMLCanvasElement | OffscreenCanvas },
  camera: number,
  options: Partial<XrOptions> = {},
): Promise<XrSession> {
  const fields = resolveFields('startXr', schema, options)
  const host = hostOf('startXr', renderer?.canvas)
  const { Camera } = tablesOf(renderer.world)
  if (!Camera.has(camera)) throw new Error(`startXr: entity ${describe(camera)} has no Camera.`)
  if (Camera.store.projection[camera] !== 'perspective' || Camera.store.target[camera])
    throw new Error(`startXr: the Camera on entity ${camera} must have a perspective projection and no target.`)
  if (busy.has(host)) throw new Error('startXr: the renderer has a session already. End that one first.')

  busy.add(host)
  let session: XRSession | undefined
  let headset: Headset | undefined
  let over = false
  try {
    const asked = (session = await requestSession(fields))
    const ended = new Promise<void>((resolve) => {
      asked.addEventListener('end', () => {
        if (!over) busy.delete(host)
        over = true
        resolve()
        headset?.dispose()
      })
    })
    // A second call to a session's `end` is refused, but the first has done the work.
    const end = (): Promise<void> =>
      asked.end().then(
        () => ended,
        () => ended,
      )
    const granted = await setUp(asked, host, fields)
    if (over) throw new Error('startXr: the session ended before it began.')
    if (!Camera.has(camera))
      throw new Error(`startXr: entity ${camera} lost its Camera while the session was starting.`)
    headset = new Headset(host, renderer.world, camera, granted, fields, () => void end())
    const { origin, head, left, right } = headset.body
    return { origin, head, left, right, ended, end }
  } catch (error) {
    if (!over) busy.delete(host)
    over = true
    await session?.end().catch(() => {})
    throw error
  }
}

async function requestSession({ mode, space }: XrOptions): Promise<XRSession> {
  const xr = globalThis.navigator?.xr
  if (!xr) throw new Error('startXr: this browser has no WebXR, or the page is not served over HTTPS.')
  try {
    return await xr.requestSession(mode, { requiredFeatures: [space], optionalFeatures: ['hand-tracking'] })
  } catch (cause) {
    const reason = (await isXrSupported(mode))
      ? `the session was refused. Call it from a click, and allow the browser's request for '${space}' tracking.`
      : `no headset that offers '${mode}' is connected.`
    throw new Error(`startXr: ${reason} The browser said: ${messageOf(cause)}`, { cause })
  }
}

async function setUp(session: XRSession, host: Host, options: XrOptions): Promise<Granted> {
  try {
    // This may move the context to the headset's GPU, by way of losing it.
    await host.liveLoop('startXr').context.device.gl.makeXRCompatible()
    if (options.secondEye === 'synthesised') await preloadPass('multiview')
    const space = await session.requestReferenceSpace(options.space)
    const { gl } = host.liveLoop('startXr').context.device
    // Scenes are drawn to targets of our own, so the layer needs no samples and no depth.
    const layer = new XRWebGLLayer(session, gl, {
      antialias: false,
      depth: false,
      framebufferScaleFactor: options.framebufferScale,
    })
    session.updateRenderState({ baseLayer: layer })
    return { session, layer, space }
  } catch (cause) {
    throw new Error(`startXr: the headset cannot show this canvas: ${messageOf(cause)}`, { cause })
  }
}
