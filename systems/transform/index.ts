import { grown } from '../../src/base/grow.ts'
import type { System } from '../../src/runtime/system.ts'
import { Hierarchy } from './hierarchy.ts'
import { TransformPropagation } from './propagation.ts'

/** Turns Transforms into world matrices. It finds what moved by comparing, so a game sets no flag. */
export const transforms: System = {
  name: 'transforms',
  stage: 'frame',
  reads: ['world'],
  writes: ['transforms'],
  setup({ world, tables, problems, frame: { transforms: out } }) {
    const hierarchy = new Hierarchy(world, problems)
    const propagation = new TransformPropagation(tables.Transform, out, problems)
    return (frame) => {
      hierarchy.update()
      const ids = hierarchy.parents.length
      out.matrices = grown(out.matrices, 12 * ids)
      out.movedAt = grown(out.movedAt, ids)
      out.valid = grown(out.valid, ids)
      out.mirrored = grown(out.mirrored, ids)
      propagation.update(hierarchy, frame.number)
    }
  },
}
