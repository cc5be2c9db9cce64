import { onDemand } from '../runtime/on-demand.ts'
import type { Staged } from './staged.ts'

const decals = /* @__PURE__ */ onDemand(
  'decals',
  () => import('../../systems/decals/index.ts'),
  ({ tables }) => tables.Decal.entities.length > 0,
)
const outline = /* @__PURE__ */ onDemand(
  'outline',
  () => import('../../systems/outline/index.ts'),
  ({ tables }) => tables.Outline.entities.length > 0,
)
const grading = /* @__PURE__ */ onDemand(
  'grading',
  () => import('../../systems/grading/index.ts'),
  ({ tables }) => tables.ColorGrading.entities.length > 0,
)
const detail = /* @__PURE__ */ onDemand(
  'level of detail',
  () => import('../../systems/detail/index.ts'),
  ({ tables }) => tables.LevelOfDetail.entities.length > 0,
)

export const staged: Staged[] = [
  ['before', 'batching', detail('chooseLevels', 'batching', 'frame')],
  ['after', 'batching', detail('followMeshes', 'batching', 'frame')],
  ['before', 'culling', detail('noteViews', 'culling', 'camera')],
  ['after', 'batching', decals('gatherDecals', 'batching', 'frame')],
  ['before', 'culling', outline('cullOutlines', 'culling', 'camera')],
  ['before', 'culling', grading('grading', 'camera', 'camera')],
  ['before', 'lights', decals('binDecals', 'lights', 'camera')],
  ['after', 'post', outline('needDepth', 'post', 'view')],
  ['after', 'post', outline('drawOutlines', 'post', 'view')],
]
