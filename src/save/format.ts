import type { Field } from '../base/fields.ts'

export const FORMAT = 'relievo-entities'
export const VERSION = 1

/** What `saveEntities` returns: plain data, for `JSON.stringify`. In it entities are numbered from 1, and 0 is none. */
export interface SavedEntities {
  readonly format: 'relievo-entities'
  readonly version: number
  /** The entities that were asked for, in their order. */
  readonly roots: readonly number[]
  /** One per entity: the target of its `ChildOf`. */
  readonly parents: readonly number[]
  readonly prefabs: readonly number[]
  /** By component, its entities in the order in which they gained it, each with the fields that are not at their defaults. */
  readonly components: Readonly<Record<string, readonly (readonly [number, Readonly<Record<string, unknown>>])[]>>
  /** The values of `Skin.skeleton`, which meshes share. A saved `Skin` has an index into this list. */
  readonly skeletons: readonly { readonly joints: readonly number[]; readonly inverseBindMatrices: unknown }[]
}

/** The assets that saved entities may use, by name. One that is part of another, as a model's geometries are, needs no name. */
export type AssetNames = Readonly<Record<string, object>> | ReadonlyMap<string, object>

/** Stands for an asset: the name of the asset that holds it, then the keys that lead from there to it. */
export interface SavedAsset {
  readonly $asset: readonly string[]
}

/** Stands for a number that JSON cannot hold. */
export interface SavedNumber {
  readonly $number: string
}

/** The value with the entities in it renumbered, if its field holds any. */
export function renumbered({ holds }: Field<unknown>, value: unknown, number: (entity: unknown) => number): unknown {
  if (holds === 'entity') return number(value)
  return holds === 'entities' && Array.isArray(value) ? value.map(number) : value
}
