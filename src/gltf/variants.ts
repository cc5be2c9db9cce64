import type { World } from 'bitecs'
import { describe } from '../base/describe.ts'
import { tablesOf } from '../components/tables.ts'
import { choose } from './choose.ts'
import type { Gltf } from './model.ts'

/**
 * Gives one copy of a model the materials of a variant: one of `model.variants`, or its index. Null brings back the
 * file's default. Meshes that no variant concerns keep whatever material they have.
 */
export function setVariant(world: World, root: number, variant: string | number | null): void {
  const { Model, Mesh } = tablesOf(world)
  const model = Model.has(root) ? (Model.store.asset[root] as Gltf | null) : null
  if (!model) throw new Error(`setVariant: root must be an entity that spawnGltf returned (got ${describe(root)}).`)
  const index = variantIndex('setVariant', model, variant)
  Model.store.entities[root]?.forEach((entity, node) => {
    const { variants, material } = model.nodes[node]
    if (variants.length > 0 && Mesh.has(entity)) Mesh.store.material[entity] = variants[index] ?? material
  })
}

/** The variant's place in the model's list, or −1 for null. */
export function variantIndex(caller: string, model: Gltf, variant: string | number | null): number {
  const listed = model.variants.map((name, index) => ({ name, index }))
  return variant === null ? -1 : choose(caller, model, 'variant', listed, variant).index
}
