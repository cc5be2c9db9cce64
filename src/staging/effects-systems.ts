import { hasEffects } from '../components/has-effects.ts'
import { onDemand } from '../runtime/on-demand.ts'
import type { Staged } from './staged.ts'

const effects = /* @__PURE__ */ onDemand('effects', () => import('../../systems/effects/index.ts'), hasEffects)

export const staged: Staged[] = [
  ['after', 'batching', effects('update', 'effects', 'frame')],
  ['before', 'culling', effects('submit', 'effects', 'camera')],
  ['after', 'lights', effects('prepare', 'effects', 'camera')],
  ['after', 'post', effects('hud', 'effects', 'view')],
]
