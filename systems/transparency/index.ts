// Sorted alpha blending. Blended things have no single depth, so they come after synthesis.

import type { Context, System } from '../../src/runtime/system.ts'
import { BlendedMeshes } from './blended-meshes.ts'
import { TranslucentLayer } from './layer.ts'

const createMeshes = (context: Context): BlendedMeshes => new BlendedMeshes(context)
const createLayer = ({ device }: Context): TranslucentLayer => new TranslucentLayer(device)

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
  reads: ['batches', 'poses', 'tints', 'lighting', 'radiance'],
  writes: [],
  active: ({ frame }) => !frame.camera.raw,
  setup(context) {
    const meshes = context.shared(createMeshes)
    return ({ blocking }) => {
      meshes.prepare()
      if (blocking) context.shared(createLayer)
    }
  },
}

/** Draws the translucent list, far to near. */
export const transparency: System = {
  name: 'transparency',
  stage: 'view',
  group: 'transparency',
  reads: ['translucent', 'blended', 'refracting', 'instances', 'poses', 'lighting', 'radiance', 'color', 'depth'],
  writes: ['color', 'backdrop'],
  active: ({ frame }) => frame.translucent.count > 0 && !frame.translucent.supplied && !frame.camera.raw,
  setup(context) {
    const layer = context.shared(createLayer)
    return (frame) => {
      frame.backdrop = layer
      layer.begin(frame.surface)
      frame.translucent.draw()
      layer.end()
    }
  },
}
