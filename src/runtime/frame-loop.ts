import type { World } from 'bitecs'
import { tablesOf } from '../components/tables.ts'
import { Frame } from '../frame/frame.ts'
import { Device } from '../gpu/device.ts'
import { GpuTimer } from '../gpu/timer.ts'
import { ProgramCache } from '../material/program-cache.ts'
import type { CameraList } from '../view/camera-list.ts'
import type { CameraState, ViewRequest } from '../view/camera-state.ts'
import type { View } from '../view/view.ts'
import type { Problems } from './problems.ts'
import { Schedule } from './schedule.ts'
import { resetCounts, type Stats } from './stats.ts'
import type { Context } from './system.ts'

const TRANSPARENT = [0, 0, 0, 0]
const NO_CAMERA = [0.1, 0.1, 0.1, 1]

/** What a renderer keeps when its context is lost. */
export interface Lasting {
  readonly world: World
  readonly problems: Problems
  readonly stats: Stats
  readonly cameras: CameraList
  readonly retained: Map<unknown, unknown>
}

/** All that lives on one GL context: the device, the frame, and the systems set up on them. It runs the stages. */
export class FrameLoop {
  readonly context: Context
  readonly schedule: Schedule
  readonly cameras: CameraList
  /** Whether a system said that the last frame was not the final picture, and what it waits for. */
  unfinished = false
  readonly awaited = new Set<Promise<unknown>>()
  /** To be drawn in the next frame. */
  readonly requests: ViewRequest[] = []

  private readonly stats: Stats
  private readonly timer: GpuTimer
  private drewMeshes = false

  constructor(gl: WebGL2RenderingContext, { world, problems, stats, cameras, retained }: Lasting) {
    const device = new Device(gl)
    const frame = new Frame(device, problems)
    const shared = new Map<unknown, unknown>()
    const unfinished = (until?: Promise<unknown>): void => {
      this.unfinished = true
      if (until) this.awaited.add(until)
    }
    const context: Context = {
      world,
      tables: tablesOf(world),
      device,
      frame,
      problems,
      programs: new ProgramCache(device, { problems, unfinished }),
      passes: {
        attachments: () => this.schedule.attachments(),
        viewsNeed: (resource) => this.schedule.viewsNeed(resource),
        includeGame: () => this.schedule.includeGame(),
      },
      counts: stats,
      inspected: { shadowAtlas: null, occlusion: null, radianceMaps: null, quilt: null },
      unfinished,
      isFinished: () => !this.unfinished && !context.programs.incomplete,
      perCamera: (create) => () => frame.camera.keep(create),
      shared: (create) => once(shared, create, context),
      retained: (create) => once(retained, create, context),
      drawViews: (request) => void this.requests.push(request),
    }
    this.context = context
    this.stats = stats
    this.cameras = cameras
    this.timer = new GpuTimer(gl)
    this.schedule = new Schedule(context, stats, this.timer)
    stats.memory = device.memory
    stats.hasGpuTimer = this.timer.available
  }

  /** With `visible` false the world moves on and requests are drawn, but the cameras are not. With `onCanvas` false, those with a target are. */
  render(dt: number, blocking: boolean, visible: boolean, onCanvas = true): void {
    const { cameras, requests } = this
    this.beginFrame(dt, blocking)
    cameras.update(this.context.frame.transforms)
    for (let i = 0; i < cameras.count; i++)
      cameras.ordered[i].settings.renderScale *= this.context.device.economy.renderScale
    if (visible && onCanvas) this.clearCanvas()
    for (let i = 0; i < requests.length; i++) {
      const { camera } = requests[i]
      if (typeof camera !== 'number') this.drawCamera(camera, requests[i])
    }
    for (let i = 0; i < cameras.count; i++) {
      const camera = cameras.ordered[i]
      const request = this.requestFor(camera.entity)
      if (request || (visible && (onCanvas || camera.settings.target))) this.drawCamera(camera, request)
    }
    while (requests.length > 0) requests.pop()
    this.endFrame(visible)
  }

  dispose(): void {
    this.timer.stop()
    this.schedule.use([])
    this.cameras.release()
    this.context.programs.dispose()
    this.context.device.dispose()
  }

  private beginFrame(dt: number, blocking: boolean): void {
    const { frame, device, inspected, programs } = this.context
    const { counts } = device
    this.stats.startMs = performance.now()
    counts.drawCalls = counts.triangles = counts.targetSwitches = counts.uploadedBytes = 0
    resetCounts(this.stats)
    inspected.shadowAtlas = inspected.occlusion = inspected.radianceMaps = inspected.quilt = null
    this.unfinished = false
    if (this.awaited.size > 0) this.awaited.clear()
    frame.number++
    frame.dt = dt
    frame.blocking = blocking
    device.linker.waits = blocking || !this.drewMeshes
    programs.beginFrame()
    this.schedule.beginFrame()
    this.schedule.run('frame')
  }

  private requestFor(entity: number): ViewRequest | null {
    for (let i = 0; i < this.requests.length; i++) if (this.requests[i].camera === entity) return this.requests[i]
    return null
  }

  private drawCamera(camera: CameraState, request: ViewRequest | null): void {
    const { frame, counts } = this.context
    frame.camera = camera
    camera.request = request
    this.schedule.run('camera')
    if (camera.synthesised) {
      for (let i = 0; i < camera.referenceCount; i++) this.drawReference(camera.references[i])
    }
    for (let i = 0; i < camera.viewCount; i++) {
      if (camera.synthesised) this.select(camera.views[i])
      else this.drawReference(camera.views[i])
      frame.glow = null
      this.schedule.run('view')
      request?.afterView?.(camera.views[i])
    }
    if (camera.synthesised) counts.synthesisedViews += Math.max(camera.viewCount - camera.referenceCount, 0)
    this.schedule.run('display')
    camera.request = null
    camera.sweep()
  }

  private drawReference(view: View): void {
    this.select(view)
    this.schedule.run('reference')
    this.context.counts.referenceViews++
  }

  private select(view: View): void {
    const { frame } = this.context
    frame.view = view
    view.writeTo(frame.viewBlock, this.context.device.viewDepth)
  }

  private clearCanvas(): void {
    const { device, tables, problems } = this.context
    let onCanvas = false
    let covered = false
    for (let i = 0; i < this.cameras.count; i++) {
      const { entity, settings } = this.cameras.ordered[i]
      const { target, viewport, clearColor } = settings
      if (target) continue
      const whole = viewport[0] === 0 && viewport[1] === 0 && viewport[2] === 1 && viewport[3] === 1
      covered ||= whole && (clearColor[3] ?? 1) >= 1 && !tables.Multiview.has(entity)
      onCanvas = true
    }
    device.setTarget(null)
    if (covered) return this.requests.length === 0 ? device.invalidate(true, false) : undefined
    if (tables.Camera.entities.length === 0)
      problems.warning('The world has no camera, so nothing is drawn. Add Camera to an entity.')
    device.clear(onCanvas ? TRANSPARENT : NO_CAMERA)
  }

  private endFrame(sweep: boolean): void {
    const { stats } = this
    const { device, frame, programs } = this.context
    this.schedule.endFrame()
    if (frame.blocking) programs.finishAll()
    programs.sweep(frame.batches.revision)
    this.drewMeshes ||= stats.entitiesDrawn > 0
    // A game calls `ready` when it has changed its level, and what it has left behind is then not coming back.
    frame.batches.geometries.sweep(frame.blocking)
    if (sweep) {
      frame.textures.sweep()
      if (frame.blocking) frame.textures.releaseIdle()
      device.endFrame()
    }
    Object.assign(stats, device.counts)
    stats.frame++
    stats.cpuMs = performance.now() - stats.startMs
  }
}

function once<T>(made: Map<unknown, unknown>, create: (context: Context) => T, context: Context): T {
  if (!made.has(create)) made.set(create, create(context))
  return made.get(create) as T
}
