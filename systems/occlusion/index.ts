// Screen-space ambient occlusion (SSAO) by ray marching (Sourimant, Gautron and Marvie).
//
// It runs in one of two places. Without samples, shading writes its indirect light to an attachment, and this pass takes
// part of that away afterwards, so geometry is drawn once. With samples that attachment would cost 40 bytes a pixel, so
// a depth pre-pass comes first instead, and shading looks the result up. A bounce needs the shaded colour, and comes after.

import albedoSource from '../../shaders/occlusion/albedo.glsl'
import inShading from '../../shaders/occlusion/in-shading.glsl'
import depthOnly from '../../shaders/mesh/depth-only.glsl'
import splitSource from '../../shaders/occlusion/split.glsl'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { ViewAttachment } from '../../src/view/view-surface.ts'
import { Visibility } from './visibility.ts'

const REMOVABLE: ViewAttachment = {
  name: 'removableLight',
  format: 'rgba16f',
  chunk: { source: splitSource, hooks: { write: 'writeRemovable' } },
}
const ALBEDO: ViewAttachment = {
  name: 'bounceAlbedo',
  format: 'srgba8',
  chunk: { source: albedoSource, hooks: { write: 'writeAlbedo' } },
}
const PLAIN = [REMOVABLE]
const WITH_ALBEDO = [REMOVABLE, ALBEDO]

const createVisibility = (context: Context): Visibility => new Visibility(context)

function isOn(context: Context): boolean {
  const { raw, debugView } = context.frame.camera
  return (!raw || debugView === 'occlusion') && cameraHas(context, context.tables.AmbientOcclusion, 'occlusion')
}

function bounces({ tables, frame }: Context): boolean {
  return Boolean(tables.AmbientOcclusion.store.bounce[frame.camera.entity])
}

const comesFirst = (context: Context): boolean => context.frame.camera.samples > 0 && isOn(context) && !bounces(context)

/** Has shading look its occlusion up, for a camera that measures it first. */
export const injectOcclusion: System = {
  name: 'lights',
  stage: 'camera',
  group: 'occlusion',
  reads: [],
  writes: ['lighting', 'prepassed'],
  active: comesFirst,
  setup(context) {
    const { inputs } = context.shared(createVisibility)
    const chunk: ShaderChunk = {
      source: inShading,
      hooks: { occlude: 'occludeLight' },
      samplers: { visibilityMap: () => inputs.visibilityMap },
    }
    return (frame) => {
      frame.lighting.inject(chunk, 'opaque')
      frame.prepassed = true
    }
  },
}

/** Draws the view's depth without samples, and measures its occlusion for shading to use. */
export const occlusionFirst: System = {
  name: 'occlusion',
  stage: 'reference',
  group: 'occlusion',
  reads: ['opaque', 'batches', 'instances', 'poses', 'attachments', 'environment'],
  writes: ['surface', 'depth'],
  active: comesFirst,
  setup(context) {
    const { device } = context
    const visibility = context.shared(createVisibility)
    const pass = new MeshPass(context, { fragment: depthOnly, shaded: false })
    return (frame) => {
      const { camera, view } = frame
      const surface = (frame.surface = frame.surfaces.at(view.width, view.height, camera.samples, frame.attachments))
      pass.prepare(INSTANCE.OPAQUE)
      device.setTarget(surface.depthTarget)
      device.clear(null, 0)
      pass.draw(frame.opaque, frame.viewBlock)
      visibility.measure(frame, surface.depth, null)
    }
  },
}

/** Measures the occlusion of a shaded view, and takes the occluded light out of its colour. */
export const occlusionAfter: System = {
  name: 'occlusion',
  stage: 'reference',
  group: 'occlusion',
  reads: ['color', 'depth', 'environment'],
  writes: ['color'],
  active: (context) => isOn(context) && !comesFirst(context),
  attachments: (context) => (bounces(context) ? WITH_ALBEDO : PLAIN),
  setup(context) {
    const visibility = context.shared(createVisibility)
    const { commands, inputs } = visibility
    return (frame) => {
      const { camera, surface } = frame
      const bounce = bounces(context)
      visibility.measure(frame, surface.depth, bounce ? surface.color : null)
      inputs.indirectMap = surface.attachment(REMOVABLE)
      if (bounce) inputs.albedoMap = surface.attachment(ALBEDO)
      context.device.setTarget(surface.colorTarget)
      commands.apply(bounce, camera.debugView === 'occlusion')(inputs)
    }
  },
}
