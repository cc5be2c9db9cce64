// Levels of detail. A mesh has one level in a frame, for all cameras, views and shadow maps, so that a surface is never
// shadowed by another version of itself.

import type { Context, System } from '../../src/runtime/system.ts'
import { Chooser } from './chooser.ts'

const createChooser = (context: Context): Chooser => new Chooser(context)
const isOn = ({ tables }: Context): boolean => tables.LevelOfDetail.entities.length > 0

/** Chooses the levels that this frame's batching draws with. */
export const chooseLevels: System = {
  name: 'batching',
  stage: 'frame',
  // The instances are the last frame's, as batching has yet to run.
  reads: ['world', 'transforms'],
  writes: ['instances'],
  active: (context) => isOn(context) || context.shared(createChooser).started,
  setup(context) {
    const chooser = context.shared(createChooser)
    return (frame) => (isOn(context) ? chooser.beforeBatching(frame) : chooser.clear())
  },
}

/** Takes in the meshes that batching found to be new or changed. */
export const followMeshes: System = {
  name: 'batching',
  stage: 'frame',
  reads: ['world', 'transforms', 'instances', 'changes'],
  writes: ['instances'],
  active: isOn,
  setup(context) {
    const chooser = context.shared(createChooser)
    return (frame) => chooser.afterBatching(frame)
  },
}

/** Notes the size of the views of a 3D display or a headset, which no component holds. */
export const noteViews: System = {
  name: 'culling',
  stage: 'camera',
  reads: ['camera', 'quilt', 'transforms'],
  writes: [],
  active: isOn,
  setup(context) {
    const { viewers } = context.shared(createChooser)
    return ({ blocking }) => {
      if (viewers.observe() && blocking) context.unfinished()
    }
  },
}
