import shade from '../../shaders/shading/shade.glsl'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { System } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { LightingSetUp } from './lighting.ts'

const NOTHING = [0, 0, 0, 0]
/** In a multisampled buffer alpha is the share that is not covered. */
const NO_SAMPLES = [0, 0, 0, 1]
const WHITE = [1, 1, 1, 1]
const BLACK = [0, 0, 0, 1]

/** Clustered lights: uploads the camera's lights and fog, and injects them and the attachments into shading. */
export const lights: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['lights', 'shadows', 'environment', 'opaque'],
  writes: ['lighting', 'attachments'],
  setup(context) {
    const setUp = new LightingSetUp(context)
    return (frame) => setUp.update(frame)
  },
}

/** Forward shading: draws the opaque meshes, once, and the background behind them. */
export const shading: System = {
  name: 'shading',
  stage: 'reference',
  reads: ['opaque', 'batches', 'instances', 'poses', 'lighting', 'attachments', 'radiance', 'environment', 'prepassed'],
  writes: ['surface', 'color', 'depth'],
  setup(context) {
    const { device } = context
    const pass = new MeshPass(context, { fragment: shade, shaded: true, alphaToCoverage: true })
    return (frame) => {
      const { camera, view, lighting, radiance } = frame
      const surface = (frame.surface = frame.surfaces.at(view.width, view.height, camera.samples, frame.attachments))
      const open = camera.debugView === 'shadow' || camera.debugView === 'occlusion'
      pass.prepare(INSTANCE.OPAQUE, lighting.opaque, radiance)
      device.setTarget(surface.fullTarget)
      device.clear(open ? WHITE : camera.raw ? BLACK : surface.multisampled ? NO_SAMPLES : NOTHING, 0)
      pass.draw(frame.opaque, frame.viewBlock, lighting.opaque, radiance)
      if (!camera.raw) frame.environment?.drawBackground(camera.background, lighting.background)
      if (!surface.multisampled) return
      // Synthesis gets the same depth with a pre-pass as without.
      surface.resolve(camera.encoding, !frame.prepassed || camera.synthesised)
      // Blended things are tested against the samples' depth. A synthesised view makes its own.
      device.setTarget(surface.fullTarget)
      device.invalidate(true, camera.synthesised || !context.passes.viewsNeed('depth'))
    }
  },
}
