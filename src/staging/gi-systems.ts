import { onDemand } from '../runtime/on-demand.ts'
import type { Staged } from './staged.ts'

const illumination = /* @__PURE__ */ onDemand(
  'illumination',
  () => import('../../systems/illumination/index.ts'),
  ({ tables }) => tables.GlobalIllumination.entities.length > 0,
)
const reflections = /* @__PURE__ */ onDemand(
  'reflections',
  () => import('../../systems/reflections/index.ts'),
  ({ tables }) => tables.Reflections.entities.length > 0,
)
const exposure = /* @__PURE__ */ onDemand(
  'exposure',
  () => import('../../systems/exposure/index.ts'),
  ({ tables }) => tables.AutoExposure.entities.length > 0,
)

export const staged: Staged[] = [
  ['after', 'environment', illumination('probes', 'illumination', 'frame')],
  ['after', 'environment', reflections('captures', 'reflections', 'frame')],
  ['before', 'lights', illumination('probeLight', 'illumination', 'camera')],
  ['before', 'lights', reflections('reflections', 'reflections', 'camera')],
  ['after', 'occlusion', reflections('keepPicture', 'reflections', 'reference')],
  ['after', 'occlusion', exposure('meter', 'post', 'reference')],
  ['after', 'occlusion', illumination('probeDebug', 'illumination', 'reference')],
  ['before', 'synthesis', exposure('adapt', 'post', 'view')],
]
