// Sorted alpha blending. Blended things have no single depth, so every view draws its own, after synthesis.

import copy from '../../shaders/common/copy.glsl'
import { BLEND, type Command } from '../../src/gpu/command.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context, System } from '../../src/runtime/system.ts'
import { BlendedMeshes } from './blended-meshes.ts'

const NOTHING = [0, 0, 0, 0]

const createMeshes = (context: Context): BlendedMeshes => new BlendedMeshes(context)

/** Sorts the blended meshes among whatever else earlier systems have added to the translucent list. */
export const sortTranslucent: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['blended', 'instances'],
  writes: ['blended', 'translucent'],
  setup(context) {
    const meshes = context.shared(createMeshes)
    return ({ translucent, camera }) => {
      meshes.submit()
      translucent.sort(camera.center)
    }
  },
}

/** Begins to link the blended meshes' programs, in view or not, once every pass has added to their lighting. */
export const prepareBlended: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['batches', 'poses', 'lighting', 'radiance'],
  writes: [],
  active: ({ frame }) => !frame.camera.raw,
  setup(context) {
    const meshes = context.shared(createMeshes)
    return () => meshes.prepare()
  },
}

/** Draws the translucent list, far to near. */
export const transparency: System = {
  name: 'transparency',
  stage: 'view',
  reads: ['translucent', 'blended', 'instances', 'poses', 'lighting', 'radiance', 'color', 'depth'],
  writes: ['color'],
  active: ({ frame }) => frame.translucent.count > 0 && !frame.camera.raw,
  setup({ device }) {
    const layers = device.transient({ memory: 'targets', colors: ['rgba16f'] })
    const props = { source: null as GpuTexture | null }
    let overlay: Command<typeof props> | undefined

    return ({ translucent, surface, view }) => {
      const sampled = surface.layerTarget
      device.setTarget(sampled ?? surface.colorDepthTarget)
      // The samples' colour has been resolved and darkened since, but their depth still holds. So the blended meshes
      // are drawn there as a layer of their own, which is then laid over the view.
      if (sampled) device.clear(NOTHING)
      translucent.draw()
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
