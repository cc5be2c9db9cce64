import type { World } from 'bitecs'
import { tablesOf } from '../components/tables.ts'
import { Device } from '../gpu/device.ts'
import { GpuTimer } from '../gpu/timer.ts'
import { CameraList } from '../view/camera-list.ts'
import { Frame } from '../frame/frame.ts'
import type { Problems } from './problems.ts'
import { Schedule } from './schedule.ts'
import { resetCounts, type Stats } from './stats.ts'
import type { Context } from './system.ts'
import type { View } from '../view/view.ts'

const TRANSPARENT = [0, 0, 0, 0]
const NO_CAMERA = [0.1, 0.1, 0.1, 1]

/** All that lives on one GL context: the device, the frame, and the systems set up on them. It runs the stages. */
export class FrameLoop {
  readonly context: Context
  readonly schedule: Schedule
  readonly cameras: CameraList
  /** Whether a system said that the last frame was not the final picture, and what it waits for. */
  unfinished = false
  readonly awaited = new Set<Promise<unknown>>()

  private readonly timer: GpuTimer

  constructor(
    gl: WebGL2RenderingContext,
    world: World,
    problems: Problems,
    private readonly stats: Stats,
  ) {
    const tables = tablesOf(world)
    const device = new Device(gl)
    const inspected = { shadowAtlas: null, occlusion: null, radianceMaps: null, quilt: null }
    const unfinished = (until?: Promise<unknown>): void => {
      this.unfinished = true
      if (until) this.awaited.add(until)
    }
    this.context = {
      world,
      tables,
      device,
      frame: new Frame(device, problems),
      problems,
      counts: stats,
      inspected,
      unfinished,
    }
    this.timer = new GpuTimer(gl)
    this.schedule = new Schedule(this.context, stats, this.timer)
    this.cameras = new CameraList(tables.Camera, problems)
    stats.memory = device.memory
    stats.hasGpuTimer = this.timer.available
  }

  /** With `visible` false the world moves on, but nothing is drawn. */
  render(dt: number, blocking: boolean, visible: boolean): void {
    const { cameras } = this
    this.beginFrame(dt, blocking)
    cameras.update(this.context.frame.transforms)
    if (visible) {
      this.clearCanvas()
      for (let i = 0; i < cameras.count; i++) this.drawCamera(cameras.entities[i])
    }
    this.endFrame(visible)
  }

  beginFrame(dt: number, blocking: boolean): void {
    const { frame, device, inspected } = this.context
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
    this.schedule.beginFrame()
    this.schedule.run('frame')
  }

  drawCamera(entity: number): void {
    const { frame, counts } = this.context
    const { camera } = frame
    camera.entity = entity
    this.schedule.run('camera')
    if (camera.synthesised) {
      for (let i = 0; i < camera.referenceCount; i++) this.drawReference(camera.references[i])
    }
    for (let i = 0; i < camera.viewCount; i++) {
      if (camera.synthesised) this.select(camera.views[i])
      else this.drawReference(camera.views[i])
      this.schedule.run('view')
    }
    if (camera.synthesised) counts.synthesisedViews += Math.max(camera.viewCount - camera.referenceCount, 0)
    this.schedule.run('display')
  }

  dispose(): void {
    this.timer.stop()
    this.context.device.dispose()
  }

  private drawReference(view: View): void {
    this.select(view)
    this.schedule.run('reference')
    this.context.counts.referenceViews++
  }

  private select(view: View): void {
    const { frame } = this.context
    frame.view = view
    view.finished = false
    view.writeTo(frame.viewBlock)
  }

  private clearCanvas(): void {
    const { device, tables, problems } = this.context
    const { target, viewport, clearColor } = tables.Camera.store
    let onCanvas = false
    let covered = false
    for (let i = 0; i < this.cameras.count; i++) {
      const e = this.cameras.entities[i]
      if (target[e]) continue
      const whole = viewport[e][0] === 0 && viewport[e][1] === 0 && viewport[e][2] === 1 && viewport[e][3] === 1
      covered ||= whole && (clearColor[e][3] ?? 1) >= 1 && !tables.Multiview.has(e)
      onCanvas = true
    }
    if (covered) return
    if (tables.Camera.entities.length === 0)
      problems.warning('The world has no camera, so nothing is drawn. Add Camera to an entity.')
    device.setTarget(null)
    device.clear(onCanvas ? TRANSPARENT : NO_CAMERA)
  }

  private endFrame(sweep: boolean): void {
    const { stats } = this
    const { device, frame } = this.context
    if (sweep) {
      frame.textures.sweep()
      device.endFrame()
    }
    Object.assign(stats, device.counts)
    stats.frame++
    stats.cpuMs = performance.now() - stats.startMs
  }
}
