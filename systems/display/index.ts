import type { Quilt } from '../../src/view/camera-state.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { plannerOf } from './planner.ts'
import { Presenter } from './presenter.ts'
import { quiltRequests, type QuiltRequest } from './quilt-request.ts'

const TRANSPARENT = [0, 0, 0, 0]

/** Decides, from a multiview camera's display, which views to make, at what size, and where in the quilt. */
export const tiling: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera'],
  writes: ['camera'],
  setup(context) {
    const { device, tables, problems } = context
    const planner = plannerOf(context)
    const targets = device.transient({ memory: 'multiview', colors: ['rgba8'], filter: 'linear' })
    const quilt = {} as Quilt

    return ({ camera, dt }) => {
      planner.current = null
      if (!tables.Multiview.has(camera.entity) || camera.viewCount === 0) return
      const fault = tables.Multiview.fault(camera.entity)
      if (fault) return problems.error(`${fault} The camera shows one ordinary view.`)

      const planned = planner.planFor(camera, dt)
      const request = requestFor(context)
      const layout = request ? request.layOut(planner.now, device.capabilities.maxSize) : planned.plan?.layout
      if (!request && planned.plan) {
        planner.current = planned
        if (!layout) camera.viewCount = 0
      }
      if (!layout) return

      camera.width = quilt.tileWidth = layout.width
      camera.height = quilt.tileHeight = layout.height
      camera.aspect = layout.aspect
      quilt.target = targets.at(layout.columns * layout.width, layout.rows * layout.height)
      quilt.columns = layout.columns
      quilt.views = layout.views
      quilt.first = request ? 0 : planned.previewed
      quilt.count = layout.count
      camera.quilt = quilt
      // It spares a tiled GPU from loading the last frame's views.
      device.setTarget(quilt.target)
      device.clear(TRANSPARENT)
    }
  },
}

/** Shows the quilt on the camera's output, in its display's format. */
export const display: System = {
  name: 'display',
  stage: 'display',
  reads: ['picture'],
  writes: ['picture'],
  setup(context) {
    const planner = plannerOf(context)
    let presenter: Presenter | undefined

    return (frame) => {
      const { current, now } = planner
      const { quilt } = frame.camera
      if (current?.plan) (presenter ??= new Presenter(context)).present(frame, now, current.plan, current.previewed)
      else if (quilt) requestFor(context)?.take(context.device, quilt.target)
    }
  },
}

function requestFor({ device, frame }: Context): QuiltRequest | null {
  const request = quiltRequests.get(device.gl.canvas)
  return request?.camera === frame.camera.entity ? request : null
}
