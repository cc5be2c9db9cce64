// Multiview: a few references are drawn, and the other views are made from their colour and depth, at a cost that
// does not depend on the scene. Under a still camera, only what has changed is made again.

import type { Frame } from '../../src/frame/frame.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import type { EyeRequest } from '../../src/view/eye-request.ts'
import { ViewMaker } from './view-maker.ts'

const createMaker = (context: Context): ViewMaker => new ViewMaker(context)

/** A system's `setup`, from what it does with the renderer's one `ViewMaker`. */
function withMaker(run: (maker: ViewMaker, frame: Frame) => void): System['setup'] {
  return (context) => {
    const maker = context.shared(createMaker)
    return (frame) => run(maker, frame)
  }
}

const hasQuilt = ({ frame }: Context): boolean => frame.quilt !== null
const hasRig = (context: Context): boolean =>
  hasQuilt(context) || (context.frame.camera.request as EyeRequest | null)?.synthesises === true
const isSynthesised = ({ frame }: Context): boolean => frame.camera.synthesised
const blendsOverSynthesis = ({ frame: { camera, translucent } }: Context): boolean =>
  camera.synthesised && !camera.direct && !camera.raw && translucent.count > 0

/** Turns a multiview camera into the row of views that its display asks for. */
export const rig: System = {
  name: 'camera',
  stage: 'camera',
  reads: ['camera', 'quilt'],
  writes: ['camera'],
  active: hasQuilt,
  setup: withMaker(({ planner }, frame) => void (frame.quilt && planner.placeViews(frame, frame.quilt))),
}

/** Settles which views are references, once culling has told what they would cost. */
export const chooseReferences: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['camera', 'quilt', 'opaque', 'instances', 'environment'],
  writes: ['camera'],
  active: hasRig,
  setup: withMaker(({ planner }, frame) =>
    frame.quilt ? planner.chooseSources(frame, frame.quilt) : planner.chooseEye(frame),
  ),
}

/** Compares the frame with the last one, and leaves the camera only the references and views that must be made again. */
export const agenda: System = {
  name: 'references',
  stage: 'camera',
  // prettier-ignore
  reads: ['camera', 'quilt', 'changes', 'instances', 'batches', 'transforms', 'opaque', 'blended', 'refracting',
    'translucent', 'lights', 'lighting', 'shadows', 'environment', 'tone', 'tints'],
  writes: ['camera'],
  active: hasRig,
  setup: withMaker((maker, frame) => maker.begin(frame)),
}

/** Has a reference drawn only where it has changed. */
export const clipReference: System = {
  name: 'references',
  stage: 'reference',
  reads: ['frustum'],
  writes: ['opaque'],
  active: isSynthesised,
  setup: withMaker((maker, frame) => maker.clipReference(frame, true)),
}

/** After the depth pre-pass, which must reach further for the sake of occlusion, narrows that again for shading. */
export const clipShading: System = {
  name: 'references',
  stage: 'reference',
  reads: ['frustum', 'prepassed'],
  writes: ['opaque'],
  active: (context) => isSynthesised(context) && context.frame.prepassed,
  setup: withMaker((maker, frame) => maker.clipReference(frame, false)),
}

/** Keeps a reference's colour and depth, after occlusion and before anything blended. */
export const keepReference: System = {
  name: 'references',
  stage: 'reference',
  reads: ['quilt', 'color', 'depth', 'tone'],
  writes: ['references'],
  decodes: true,
  active: hasRig,
  setup: withMaker((maker, frame) => maker.keep(frame)),
}

/** Makes each view from the references, or from outside pictures. */
export const synthesis: System = {
  name: 'synthesis',
  stage: 'view',
  reads: ['references', 'translucent', 'attachments'],
  writes: ['surface', 'color', 'depth', 'glow', 'picture'],
  active: isSynthesised,
  setup: withMaker((maker, frame) => maker.synthesise(frame)),
}

/** Gives a view its blended things from the references, or else keeps the work on them to the part that they cover. */
export const beginTranslucent: System = {
  name: 'transparency',
  stage: 'view',
  // prettier-ignore
  reads: ['translucent', 'blended', 'fading', 'instances', 'poses', 'lighting', 'radiance', 'references', 'tone', 'color', 'depth'],
  writes: ['color', 'backdrop', 'translucent'],
  active: (context) => blendsOverSynthesis(context) && !context.frame.translucent.supplied,
  setup: withMaker((maker, frame) => maker.beginTranslucent(frame)),
}

export const endTranslucent: System = {
  name: 'transparency',
  stage: 'view',
  reads: ['translucent'],
  writes: ['translucent'],
  active: blendsOverSynthesis,
  setup:
    ({ device }) =>
    ({ translucent }) => {
      device.clip = null
      translucent.supplied = false
    },
}

/** Keeps the references' glows for the views between them. */
export const keepGlow: System = {
  name: 'post',
  stage: 'view',
  reads: ['quilt', 'glow', 'color', 'references'],
  writes: [],
  active: (context) =>
    hasQuilt(context) &&
    isSynthesised(context) &&
    !context.frame.camera.direct &&
    context.tables.Bloom.has(context.frame.camera.entity),
  setup: withMaker((maker, frame) => maker.keepGlow(frame)),
}

/** Notes whether the frame was a finished one, and counts its views. */
export const endViews: System = {
  name: 'display',
  stage: 'display',
  reads: ['quilt'],
  writes: [],
  active: hasRig,
  setup: withMaker((maker) => maker.end()),
}
