import type { World } from 'bitecs'
import { describe } from '../../src/base/describe.ts'
import { tablesOf } from '../../src/components/tables.ts'
import type { FrameLoop } from '../../src/runtime/frame-loop.ts'
import { hostOf } from '../../src/runtime/host.ts'
import { CameraState, type ViewRequest } from '../../src/view/camera-state.ts'
import type { View } from '../../src/view/view.ts'

const NOTHING = [0, 0, 0, 0]

/**
 * From now on, each `render` also shows one ordinary view from a camera on another canvas, at that canvas's size.
 * It is for the monitor beside a 3D display. Returns a function that stops it.
 */
export function showOnCanvas(
  renderer: { readonly world: World; readonly canvas: HTMLCanvasElement | OffscreenCanvas },
  camera: number,
  canvas: HTMLCanvasElement | OffscreenCanvas,
): () => void {
  const host = hostOf('showOnCanvas', renderer?.canvas)
  const { Camera } = tablesOf(renderer.world)
  if (!Camera.has(camera)) throw new Error(`showOnCanvas: entity ${describe(camera)} has no Camera.`)
  const context = canvas?.getContext?.('2d') as CanvasRenderingContext2D | null | undefined
  if (!context) {
    throw new Error(`showOnCanvas: canvas must be a canvas with no context other than '2d' (got ${describe(canvas)}).`)
  }

  const addedAt = Camera.addedAt[camera]
  const view = new SecondView(camera, renderer.canvas, context)
  const stop = (): void => {
    stopListening()
    view.drawIn(null)
  }
  // A request lasts for one frame.
  const renew = (): void => (Camera.addedAt[camera] === addedAt ? view.drawIn(host.loopFor('showOnCanvas')) : stop())
  const stopListening = host.onFrame(renew)
  renew()
  return stop
}

/** It is drawn in a corner of the renderer's own canvas before the cameras, and copied from there without leaving the GPU. */
class SecondView implements ViewRequest {
  private readonly state = new CameraState()
  private readonly viewport: [number, number, number, number] = [0, 0, 1, 1]
  private loop: FrameLoop | null = null

  constructor(
    entity: number,
    private readonly source: HTMLCanvasElement | OffscreenCanvas,
    private readonly context: CanvasRenderingContext2D,
  ) {
    this.state.entity = entity
  }

  drawIn(loop: FrameLoop | null): void {
    if (loop !== this.loop) this.state.release()
    this.loop = loop
    if (loop && !loop.requests.includes(this)) loop.requests.push(this)
  }

  /** The frame asks once it has read the cameras' settings. With 0, which is no entity, nothing is drawn. */
  get camera(): CameraState | number {
    const { loop, state, source, viewport } = this
    const { width, height } = this.context.canvas
    // A blocking frame may be a capture, which must leave the renderer's canvas as it is.
    if (!loop || loop.context.frame.blocking || width * height * source.width * source.height === 0) return 0
    for (let i = 0; i < loop.cameras.count; i++) {
      const { entity, settings } = loop.cameras.ordered[i]
      if (entity !== state.entity) continue
      const scale = Math.min(1, source.width / width, source.height / height)
      viewport[2] = (scale * width) / source.width
      viewport[3] = (scale * height) / source.height
      Object.assign(state.settings, settings)
      state.settings.viewport = viewport
      state.settings.target = null
      return state
    }
    return 0
  }

  afterView({ rect }: View): void {
    const { context, source } = this
    const { device } = (this.loop as FrameLoop).context
    context.globalCompositeOperation = 'copy'
    context.drawImage(source, 0, 0, rect.width, rect.height, 0, 0, context.canvas.width, context.canvas.height)
    device.setTarget(null, rect)
    device.clear(NOTHING)
  }
}
