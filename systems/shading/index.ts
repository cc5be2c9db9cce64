import copy from '../../shaders/common/copy.glsl'
import shade from '../../shaders/shading/shade.glsl'
import { MeshPass } from '../../src/draw/mesh-pass.ts'
import type { System } from '../../src/runtime/system.ts'
import { BLEND, type Command } from '../../src/gpu/command.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { Lighting } from './lighting.ts'

const NOTHING = [0, 0, 0, 0]
const WHITE = [1, 1, 1, 1]
const BLACK = [0, 0, 0, 1]

/** Uploads the camera's lights and fog, and settles which shader its meshes get. */
export const lights: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['lights', 'shadows', 'environment', 'indirect'],
  writes: ['lighting'],
  setup(context) {
    const lighting = new Lighting(context)
    return (frame) => lighting.update(frame)
  },
}

/** Draws the opaque meshes, once, and the background behind them. */
export const shading: System = {
  name: 'shading',
  stage: 'reference',
  reads: ['opaque', 'lighting', 'radiance', 'environment'],
  writes: ['surface', 'color', 'depth'],
  setup(context) {
    const { device } = context
    const pass = new MeshPass(context, { fragment: shade, shaded: true })
    return (frame) => {
      const { camera, view } = frame
      const surface = (frame.surface = frame.surfaces.at(
        view.width,
        view.height,
        camera.samples,
        frame.indirect?.formats,
      ))
      const { fullTarget, colorDepthTarget } = surface.multisampled ?? surface
      const open = camera.debugView === 'shadow' || camera.debugView === 'occlusion'
      device.setTarget(fullTarget)
      device.clear(open ? WHITE : camera.raw ? BLACK : NOTHING, 1)
      pass.draw(frame.opaque, frame.viewBlock, frame.lighting.opaque, frame.radiance)
      if (frame.environment && !camera.raw) {
        device.setTarget(colorDepthTarget)
        frame.environment.drawBackground()
      }
      surface.resolve(true)
    }
  },
}

/** Draws the blended meshes, far to near. They have no single depth, so every view draws its own. */
export const transparency: System = {
  name: 'transparency',
  stage: 'view',
  reads: ['blended', 'lighting', 'radiance', 'color', 'depth'],
  writes: ['color'],
  setup(context) {
    const { device } = context
    const state = { depth: { enable: true, func: 'lequal', mask: false }, blend: BLEND.premultiplied } as const
    const pass = new MeshPass(context, { fragment: shade, shaded: true, state })
    const layers = device.transient({ memory: 'targets', colors: ['rgba16f'] })
    const props = { source: null as GpuTexture | null }
    let overlay: Command<typeof props> | undefined

    return ({ blended, surface, viewBlock, lighting, radiance, camera, view }) => {
      if (blended.count === 0 || camera.raw) return
      const sampled = surface.layerTarget
      device.setTarget(sampled ?? surface.colorDepthTarget)
      // The samples' colour has been resolved and darkened since, but their depth still holds. So the blended meshes
      // are drawn there as a layer of their own, which is then laid over the view.
      if (sampled) device.clear(NOTHING)
      pass.draw(blended, viewBlock, lighting.blended, radiance)
      if (!sampled) return
      const layer = layers.at(view.width, view.height)
      device.setTarget(layer)
      device.copy(sampled, 0)
      device.setTarget(surface.colorTarget)
      props.source = layer.colors[0]
      overlay ??= device.screenCommand({ fragment: copy, state: { blend: BLEND.premultiplied } })
      overlay(props)
    }
  },
}
