import type { DisplayDesign } from '../../src/assets/display.ts'
import { quilt } from '../../src/assets/displays/flat.ts'
import { pictureSize } from '../../src/assets/multiview/depth-pictures.ts'
import { sizeOf } from '../../src/assets/texture.ts'
import { messageOf } from '../../src/base/describe.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { sweptView } from './layout.ts'
import { plan, type Plan, type PlanInputs } from './plan.ts'

/** What is kept of one camera from frame to frame. */
export class Planned {
  inputs: PlanInputs | null = null
  /** Null if the inputs are impossible. */
  plan: Plan | null = null
  /** The view that a preview shows in this frame, or 0. */
  previewed = 0
  seconds = 0

  dispose(): void {}
}

/** Keeps each multiview camera's plan until what it depends on changes. */
export class DisplayPlanner {
  /** The camera being drawn, if it has something to present. */
  current: Planned | null = null
  /** The depth of its one view, for a display that shows it. */
  depth: GpuTexture | null = null
  /** The inputs of the camera last looked at. */
  readonly now: PlanInputs

  private readonly planned: () => Planned
  private readonly fallback = quilt() as DisplayDesign
  private readonly names: (keyof PlanInputs)[]
  private readonly warned = new WeakSet<DisplayDesign>()

  constructor(private readonly context: Context) {
    this.planned = context.perCamera(() => new Planned())
    this.now = {
      display: this.fallback,
      views: 0,
      viewCone: 0,
      readyMade: null,
      readyMadeWidth: 0,
      readyMadeHeight: 0,
      pictureAspect: 0,
      renderScale: 1,
      width: 0,
      height: 0,
      outputHeight: 0,
    }
    this.names = Object.keys(this.now) as (keyof PlanInputs)[]
  }

  planFor(camera: CameraState, dt: number): Planned {
    const { now, context } = this
    const planned = this.planned()
    this.observe(camera)
    if (this.differs(planned.inputs)) this.replan(planned, camera)

    const { format } = now.display
    planned.previewed = 0
    if (format.type === 'preview') {
      const views = now.readyMade?.views ?? context.tables.Multiview.store.views[camera.entity]
      planned.seconds += dt
      planned.previewed = Math.min(format.view ?? sweptView(views, planned.seconds, format.period), views - 1)
    }
    return planned
  }

  private observe({ entity, viewport, output, settings }: CameraState): void {
    const { now } = this
    const { device, tables } = this.context
    const { display, views, viewCone, pictures } = tables.Multiview.store
    const shown = pictures[entity]
    now.display = (display[entity] as DisplayDesign | null) ?? this.fallback
    now.views = views[entity]
    now.readyMade = shown?.kind === 'quilt' ? shown : null
    now.viewCone = now.readyMade ? viewCone[entity] : 0
    now.readyMadeWidth = now.readyMadeHeight = now.pictureAspect = 0
    if (shown?.kind === 'quilt') {
      const size = sizeOf(shown.texture.source)
      now.readyMadeWidth = size[0]
      now.readyMadeHeight = size[1]
    } else if (shown) {
      const size = pictureSize(shown.pictures[0])
      now.pictureAspect = size[0] / size[1] || 0
    }
    now.renderScale = settings.renderScale
    now.width = viewport.width
    now.height = viewport.height
    now.outputHeight = output?.height ?? device.gl.drawingBufferHeight
  }

  private differs(last: PlanInputs | null): boolean {
    const { now, names } = this
    for (let i = 0; last && i < names.length; i++) if (last[names[i]] !== now[names[i]]) return true
    return !last
  }

  private replan(planned: Planned, { entity, output }: CameraState): void {
    const { device, problems } = this.context
    const { display, outputHeight } = (planned.inputs = { ...this.now })
    try {
      planned.plan = plan(planned.inputs, device.capabilities.maxSize)
    } catch (error) {
      planned.plan = null
      problems.error(`Multiview on entity ${entity}: ${messageOf(error)} The camera shows one ordinary view.`, error)
    }

    const panel = display.format.type === 'lens' ? display.format.panel : null
    const outputWidth = output?.width ?? device.gl.drawingBufferWidth
    // Dragging a window's corner would otherwise bring a warning for every size on the way.
    if (!panel || (panel[0] === outputWidth && panel[1] === outputHeight) || this.warned.has(display)) return
    this.warned.add(display)
    problems.warning(
      `${display.name}: the canvas is ${outputWidth} × ${outputHeight} but the panel is ${panel.join(' × ')}, so ` +
        'the views will not meet the lenses. Move the window to that display and make the canvas fill it.',
    )
  }
}

/** For `context.shared`: the display systems of one renderer have one planner. */
export function createPlanner(context: Context): DisplayPlanner {
  return new DisplayPlanner(context)
}
