import type { Definition } from './store.ts'

/**
 * A promise that the entity's columns are no longer written directly, so that frames and ray casts need not compare
 * them. `set` still works on it, and it still moves with its ancestors. It says nothing of the entity's children.
 */
export const staticEntity: Definition<object> = { name: 'Static', schema: {} }
