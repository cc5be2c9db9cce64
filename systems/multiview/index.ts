// Multiview: a few references are drawn, and the other views are made from their colour and depth, at a cost that
// does not depend on the scene.

import type { Quilt } from '../../src/frame/contracts.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { ReferenceCache } from './reference-cache.ts'
import { PictureReader } from './picture-reader.ts'
import { ViewPlanner } from './planner.ts'
import { Synthesiser } from './synthesiser.ts'

/** What this pass's systems have in common. */
function createParts(context: Context): { planner: ViewPlanner; references: ReferenceCache } {
  const planner = new ViewPlanner(context)
  return { planner, references: new ReferenceCache(context.device, planner.plan) }
}

const hasQuilt = ({ frame }: Context): boolean => frame.quilt !== null

/** Turns a multiview camera into the row of views that its display asks for. */
export const rig: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera', 'quilt'],
  writes: ['camera'],
  active: hasQuilt,
  setup(context) {
    const { planner } = context.shared(createParts)
    return (frame) => planner.placeViews(frame, frame.quilt as Quilt)
  },
}

/** Settles which views are drawn, once culling has told what they would cost. */
export const chooseReferences: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['camera', 'quilt', 'opaque', 'instances', 'environment'],
  writes: ['camera'],
  active: hasQuilt,
  setup(context) {
    const { planner } = context.shared(createParts)
    return (frame) => planner.chooseSources(frame, frame.quilt as Quilt)
  },
}

/** Keeps a reference's colour and depth, after occlusion and before anything blended. */
export const keepReference: System = {
  name: 'references',
  stage: 'reference',
  reads: ['color', 'depth', 'tone'],
  writes: ['references'],
  active: hasQuilt,
  setup(context) {
    const { planner, references } = context.shared(createParts)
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
  reads: ['references', 'translucent', 'attachments'],
  writes: ['surface', 'color', 'depth', 'picture'],
  active: ({ frame }) => frame.camera.synthesised,
  setup(context) {
    const { planner, references } = context.shared(createParts)
    const { plan } = planner
    const synthesiser = new Synthesiser(context.device, plan)
    let reader: PictureReader | undefined
    return (frame) => {
      const { camera, view } = frame
      if (plan.pictures && view === camera.views[0]) {
        reader ??= new PictureReader(context.device, plan, references)
        reader.read(frame, plan.pictures)
      }
      const maps = references.mapsFor(frame)
      // Outside pictures always take the direct path, so a system that wants their depth needs a draw of its own.
      if (plan.direct && context.passes.viewsNeed('depth')) synthesiser.draw(frame, maps, false)
      synthesiser.draw(frame, maps, plan.direct)
    }
  },
}
