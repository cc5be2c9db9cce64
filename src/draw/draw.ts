import type { VertexArrayObject } from 'regl'
import type { Batch } from '../scene/batches.ts'

/** One instanced call: `instances` entries of a list, from `firstInstance`. It is also the props of the regl command. */
export interface Draw {
  batch: Batch
  vao: VertexArrayObject
  firstInstance: number
  instances: number
}
