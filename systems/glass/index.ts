// Screen-space refraction (transmission). Glass takes its turn among the blended things of each shown view, after
// synthesis, and reads a copy of what has been drawn so far. The scene is never drawn a second time for it.

import type { Context, System } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { GlassMeshes } from './glass-meshes.ts'

const createMeshes = (context: Context): GlassMeshes => new GlassMeshes(context)

const active = ({ frame }: Context): boolean => (frame.instances.kinds & INSTANCE.REFRACTS) !== 0 && !frame.camera.raw

/** Adds the glass in view to the translucent list. */
export const sortGlass: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['refracting', 'instances'],
  writes: ['refracting', 'translucent'],
  active,
  setup(context) {
    const meshes = context.shared(createMeshes)
    return () => meshes.submit()
  },
}

/** Begins to link its programs, in view or not, once every pass has added to their lighting. */
export const prepareGlass: System = {
  name: 'lights',
  stage: 'camera',
  reads: ['batches', 'instances', 'poses', 'lighting'],
  writes: [],
  active,
  setup(context) {
    const meshes = context.shared(createMeshes)
    return () => meshes.prepare()
  },
}
