import type { System } from '../../src/runtime/system.ts'
import { Batcher } from './batcher.ts'

/** Keeps the instance table in step with the world's meshes, and sorts them into batches. */
export const batching: System = {
  name: 'batching',
  stage: 'frame',
  reads: ['transforms', 'poses'],
  writes: ['instances', 'batches'],
  setup({ tables, problems }) {
    const batcher = new Batcher(tables.Mesh, problems)
    return (frame) => batcher.update(frame)
  },
}
