import type { Quilt } from '../../src/frame/contracts.ts'
import type { System } from '../../src/runtime/system.ts'
import { createPlanner } from './planner.ts'
import { Presenter } from './presenter.ts'
import { quiltRequestOf } from './quilt-request.ts'

/** Decides, from a multiview camera's display, which views to make, at what size, and where in the quilt. */
export const tiling: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera'],
  writes: ['camera', 'quilt'],
  setup(context) {
    const { device, tables, problems } = context
    const planner = context.shared(createPlanner)
    const targets = device.transient({ memory: 'multiview', colors: ['rgba8'], filter: 'linear' })
    const quilt = {} as Quilt

    return (frame) => {
      const { camera, dt } = frame
      planner.current = null
      // A request with views or a state of its own wants those, whatever the entity's display.
      const replaced = camera.request !== null && (camera.request.views || camera.request.camera === camera)
      if (!tables.Multiview.has(camera.entity) || camera.viewCount === 0 || replaced) return
      const fault = tables.Multiview.fault(camera.entity)
      if (fault) return problems.error(`${fault} The camera shows one ordinary view.`)

      const planned = planner.planFor(camera, dt)
      const request = quiltRequestOf(camera)
      const layout = request ? request.layOut(planner.now, device.capabilities.maxSize) : planned.plan?.layout
      if (!request && planned.plan) {
        planner.current = planned
        if (!layout) camera.viewCount = 0
      }
      if (!layout) return

      camera.width = quilt.tileWidth = layout.width
      camera.height = quilt.tileHeight = layout.height
      camera.aspect = layout.aspect
      // A camera's own quilt lasts from frame to frame.
      quilt.target = targets.at(layout.columns * layout.width, layout.rows * layout.height, request ? null : camera)
      quilt.columns = layout.columns
      quilt.views = layout.views
      quilt.first = request ? 0 : planned.previewed
      quilt.count = layout.count
      frame.quilt = quilt
    }
  },
}

/** Keeps the view's depth, for the display that shows it beside the colour. */
export const keepDepth: System = {
  name: 'synthesis',
  stage: 'view',
  reads: ['depth'],
  writes: [],
  active(context): boolean {
    const { current, now } = context.shared(createPlanner)
    return current !== null && now.display.format.type === 'depth'
  },
  setup(context) {
    const planner = context.shared(createPlanner)
    return ({ surface }) => void (planner.depth = surface.depth)
  },
}

/** Shows the quilt on the camera's output, in its display's format. */
export const display: System = {
  name: 'display',
  stage: 'display',
  reads: ['picture', 'quilt'],
  writes: ['picture'],
  setup(context) {
    const planner = context.shared(createPlanner)
    let presenter: Presenter | undefined

    return (frame) => {
      const { current, now } = planner
      const { quilt, camera } = frame
      if (current?.plan)
        (presenter ??= new Presenter(context)).present(frame, now, current.plan, current.previewed, planner.depth)
      else if (quilt) quiltRequestOf(camera)?.take(context.device, quilt.target)
    }
  },
}
