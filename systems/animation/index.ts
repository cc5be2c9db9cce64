import type { System } from '../../src/runtime/system.ts'
import { castOf } from './cast.ts'
import { Poser } from './poses.ts'

/** Moves every clip on, and samples those of the models that can be seen into their Transforms and morph weights. */
export const animation: System = {
  name: 'animation',
  stage: 'frame',
  reads: ['world'],
  writes: ['world'],
  setup(context) {
    const { gl } = context.device
    // They are as the last frame left them.
    const { instances, index } = context.frame
    return (frame) => {
      const cast = castOf(context)
      const { sight } = cast
      cast.advance(frame)
      sight.width = gl.drawingBufferWidth
      sight.height = gl.drawingBufferHeight
      if (cast.size > 0) sight.findFloor(instances, index, cast.stage)
      cast.poseSeen(frame.blocking)
    }
  },
}

/** Follows the game's own systems, which may have brought a character into view. */
export const lateAnimation: System = {
  name: 'transforms',
  stage: 'frame',
  reads: ['world'],
  writes: ['world'],
  setup: (context) => () => castOf(context).poseNewlySeen(),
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
