export type { AssetNames, SavedEntities } from '../save/format.ts'
export { loadEntities } from '../save/load-entities.ts'
export { saveEntities } from '../save/save-entities.ts'
