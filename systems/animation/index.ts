import type { System } from '../../src/runtime/system.ts'
import { playAnimators } from './animators.ts'
import { Poser } from './poses.ts'

/** Samples each Animator's clips into its model's Transforms and morph weights. */
export const animation: System = {
  name: 'animation',
  stage: 'frame',
  reads: ['world'],
  writes: ['world'],
  setup:
    ({ tables, problems }) =>
    (frame) =>
      playAnimators(tables, frame, problems),
}

/** Turns the joints' world matrices and the morph weights into what the vertex shader needs, and into bounds. */
export const poses: System = {
  name: 'poses',
  stage: 'frame',
  reads: ['world', 'transforms'],
  writes: ['poses'],
  setup(context) {
    const poser = new Poser(context)
    return (frame) => {
      poser.update()
      frame.poses = poser
    }
  },
}
