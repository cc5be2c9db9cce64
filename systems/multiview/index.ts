// Multiview: a few references are drawn, and the other views are made from their colour and depth, at a cost that
// does not depend on the scene.

import type { Context, System } from '../../src/runtime/system.ts'
import { ReferenceCache } from './reference-cache.ts'
import { PictureReader } from './picture-reader.ts'
import { ViewPlanner } from './planner.ts'
import { Synthesiser } from './synthesiser.ts'

/** What this pass's systems have in common. It ends with their context. */
const shared = new WeakMap<Context, { planner: ViewPlanner; references: ReferenceCache }>()

function sharedBy(context: Context): { planner: ViewPlanner; references: ReferenceCache } {
  let parts = shared.get(context)
  if (!parts) {
    const planner = new ViewPlanner(context)
    shared.set(context, (parts = { planner, references: new ReferenceCache(context.device, planner.plan) }))
  }
  return parts
}

/** Turns a multiview camera into the row of views that its display asks for. */
export const rig: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera'],
  writes: ['camera'],
  setup(context) {
    const { planner } = sharedBy(context)
    return (frame) => {
      const { quilt } = frame.camera
      if (!quilt) return
      frame.camera.viewCount = quilt.count
      planner.placeViews(frame, quilt.first, quilt.views)
    }
  },
}

/** Settles which views are drawn, once culling has told what they would cost. */
export const chooseReferences: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['camera', 'opaque', 'blended'],
  writes: ['camera'],
  setup(context) {
    const { planner } = sharedBy(context)
    return (frame) => {
      const { quilt } = frame.camera
      if (quilt) planner.chooseSources(frame, quilt.first)
    }
  },
}

/** Keeps a reference's colour and depth, after occlusion and before anything blended. */
export const keepReference: System = {
  name: 'references',
  stage: 'reference',
  reads: ['color', 'depth'],
  writes: ['references'],
  setup(context) {
    const { planner, references } = sharedBy(context)
    return (frame) => {
      const { camera, view } = frame
      planner.auto.observe(frame)
      if (camera.synthesised) references.keep(frame, camera.references.indexOf(view))
    }
  },
}

/** Makes each view from the references, or from outside pictures. */
export const synthesis: System = {
  name: 'synthesis',
  stage: 'view',
  reads: ['references'],
  writes: ['surface', 'color', 'depth'],
  setup(context) {
    const { planner, references } = sharedBy(context)
    const { plan } = planner
    const synthesiser = new Synthesiser(context.device, plan)
    let reader: PictureReader | undefined
    return (frame) => {
      const { camera, view } = frame
      if (!camera.synthesised) return
      if (plan.pictures && view === camera.views[0]) {
        reader ??= new PictureReader(context.device, plan, references)
        reader.read(frame, plan.pictures)
      }
      const maps = references.mapsFor(frame)
      // A display that asks for a single view shows its depth as well.
      if (plan.pictures && plan.rig.views === 1) synthesiser.draw(frame, maps, false)
      synthesiser.draw(frame, maps, plan.direct)
    }
  },
}
