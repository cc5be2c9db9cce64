import type { Rig } from '../assets/animation/clip.ts'
import { entity, number, reference, text } from '../base/fields.ts'
import type { Definition } from './store.ts'

/** What `findNode` finds an entity by. */
export interface NameFields {
  value: string
}

/** Marks the root of a spawned model. `spawnGltf` writes it, and a game only reads it. */
export interface ModelFields {
  asset: Rig | null
  /** Per node of the asset, its entity, or 0 if it is in another scene or has been removed. */
  entities: number[] | null
}

/**
 * Links a node of a spawned model to its parent. `spawnGltf` writes it, and a game only reads it.
 * A `ChildOf` on the same entity takes its place.
 *
 * Models do not use `ChildOf` themselves, because bitECS registers components for each link of a relation, and a query
 * for each linked entity that is removed. With thousands of nodes that takes seconds, and slows every later removal.
 */
export interface PartFields {
  /** 0 once the part has outlived its parent, by being a `ChildOf` something else. */
  parent: number
  /** The root entity of the model. */
  model: number
  /** An index into the asset's `nodes`. */
  node: number
}

const index = number(0, { min: 0, whole: true })

export const name: Definition<NameFields> = { name: 'Name', schema: { value: text('') } }

export const model: Definition<ModelFields> = {
  name: 'Model',
  schema: {
    asset: reference('a model from loadGltf', 'gltf'),
    entities: {
      initial: null,
      expected: 'a list of entities',
      holds: 'entities',
      accepts: (value) => value === null || Array.isArray(value),
    },
  },
}

export const part: Definition<PartFields> = { name: 'Part', schema: { parent: entity(), model: entity(), node: index } }
