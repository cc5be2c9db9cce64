import { onDemand } from '../runtime/on-demand.ts'
import { INSTANCE } from '../scene/instances.ts'
import type { Staged } from './staged.ts'

const glass = /* @__PURE__ */ onDemand(
  'glass',
  () => import('../../systems/glass/index.ts'),
  ({ frame }) => (frame.instances.kinds & INSTANCE.REFRACTS) !== 0,
)

export const staged: Staged[] = [
  ['before', 'culling', glass('sortGlass', 'culling', 'camera')],
  ['after', 'lights', glass('prepareGlass', 'lights', 'camera')],
]
