import { isDeleted } from '../../src/components/tables.ts'
import type { System } from '../../src/runtime/system.ts'
import { TransformPropagation } from '../../src/scene/transform-propagation.ts'

/** Turns Transforms into world matrices. It finds what moved by comparing, so a game sets no flag. */
export const transforms: System = {
  name: 'transforms',
  stage: 'frame',
  reads: ['world'],
  writes: ['transforms'],
  setup({ world, tables, problems, frame }) {
    const propagation = new TransformPropagation(
      world,
      frame.transforms,
      (message) => problems.error(message),
      (root) => tables.Animator.unposed?.lags(root) === true,
    )
    return ({ number }) => {
      if (isDeleted(world)) {
        problems.warning('The world was given to deleteWorld, so nothing is drawn. Dispose of its renderer.')
      }
      propagation.update(number)
    }
  },
}
