/// <reference types="webxr" />
import type { World } from 'bitecs'
import { tablesOf } from '../components/tables.ts'
import { worldMatrix } from '../components/world-matrix.ts'
import type { Device } from '../gpu/device.ts'
import type { Host } from '../runtime/host.ts'
import type { EyeRequest } from '../view/eye-request.ts'
import { Body } from './body.ts'
import { Eyes } from './eyes.ts'
import type { XrOptions } from './types.ts'

/** Seconds. A headset that was taken off sends no frames, and the game should not leap when it is put on again. */
const LONGEST_STEP = 0.1

/** What a session was granted. */
export interface Granted {
  readonly session: XRSession
  readonly layer: XRWebGLLayer
  readonly space: XRReferenceSpace
}

/** Drives a renderer from a session's frames, until it is disposed of. */
export class Headset {
  readonly body: Body

  private readonly eyes = new Eyes()
  private readonly request: EyeRequest
  private readonly position = new Float64Array(3)
  private heading = 0
  private near = NaN
  private far = NaN
  private time = NaN
  private disposed = false

  constructor(
    private readonly host: Host,
    private readonly world: World,
    private readonly camera: number,
    private readonly granted: Granted,
    private readonly options: XrOptions,
    /** Called when the session cannot go on. */
    private readonly end: () => void,
  ) {
    this.body = new Body(world)
    this.body.listen(granted.session)
    this.request = { camera, views: this.eyes.views, synthesises: options.secondEye === 'synthesised' }
    host.inHeadset = true
    // The eyes look where no camera's frustum says.
    tablesOf(world).Animator.poseAll = true
    this.followCamera()
    granted.session.requestAnimationFrame(this.onFrame)
  }

  dispose(): void {
    this.disposed = true
    this.host.inHeadset = false
    tablesOf(this.world).Animator.poseAll = false
    this.body.dispose()
  }

  private readonly onFrame = (time: number, frame: XRFrame): void => {
    if (this.disposed) return
    const { session, layer, space } = this.granted
    // First, so that an exception in the game's update costs one frame and not the session.
    session.requestAnimationFrame(this.onFrame)
    const dt = Math.min((time - this.time) / 1000, LONGEST_STEP) || 0
    this.time = time
    const pose = frame.getViewerPose(space)
    this.body.follow(frame, space, pose)
    this.options.onFrame?.(dt)

    const { Camera } = tablesOf(this.world)
    const device = this.liveDevice()
    if (!device || !Camera.has(this.camera)) return this.end()
    this.followCamera()
    if (!pose) return
    this.eyes.aim(device, layer)
    this.eyes.place(pose, layer, this.position, this.heading, Camera.store.renderScale[this.camera])
    if (this.eyes.views.length > 0) this.host.render(dt, false, this.request)
  }

  /** Undefined once the context is lost, which takes the layer with it, or the renderer is disposed of. */
  private liveDevice(): Device | undefined {
    try {
      return this.host.loopFor('startXr')?.context.device
    } catch {
      return undefined
    }
  }

  /** The camera's pitch and roll are left out: a tilted horizon makes people ill. */
  private followCamera(): void {
    const { camera, position } = this
    const { Camera } = tablesOf(this.world)
    const m = worldMatrix(this.world, camera)
    for (let i = 0; i < 3; i++) position[i] = m[12 + i]
    this.heading = Math.atan2(-m[2], m[0])
    this.body.stand(position, this.heading)

    const { near, far } = Camera.store
    if ((near[camera] === this.near && far[camera] === this.far) || Camera.fault(camera)) return
    this.near = near[camera]
    this.far = far[camera]
    this.granted.session.updateRenderState({ depthNear: this.near, depthFar: this.far })
  }
}
