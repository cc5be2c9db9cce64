import { onDemand } from '../runtime/on-demand.ts'
import type { Staged } from './staged.ts'

const illumination = /* @__PURE__ */ onDemand(
  'illumination',
  () => import('../../systems/illumination/index.ts'),
  ({ tables }) => tables.GlobalIllumination.entities.length > 0,
)

export const staged: Staged[] = [
  ['after', 'environment', illumination('probes', 'illumination', 'frame')],
  ['before', 'lights', illumination('probeLight', 'illumination', 'camera')],
]
