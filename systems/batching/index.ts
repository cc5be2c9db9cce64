import type { System } from '../../src/runtime/system.ts'
import { createWarmList } from '../../src/scene/warm-list.ts'
import { Batcher } from './batcher.ts'

/** Automatic instancing: keeps the instance table in step with the world's meshes, and publishes what changed. */
export const batching: System = {
  name: 'batching',
  stage: 'frame',
  reads: ['transforms', 'poses', 'tints'],
  writes: ['instances', 'batches', 'changes', 'index'],
  setup(context) {
    const batcher = new Batcher(context)
    const warm = context.retained(createWarmList)
    return (frame) => {
      frame.batches.keepWarm(warm.meshes, frame.poses !== null)
      batcher.update(frame)
    }
  },
}
