import type { World } from 'bitecs'
import { describe } from '../base/describe.ts'
import { tablesOf } from './tables.ts'

interface Visibility {
  /** The entities that were told to hide. */
  readonly hidden: Set<number>
  /** Those and all below them, each with the intensity that its light had. */
  readonly unseen: Map<number, number>
}

/** By a spawned model's list of entities, so that it goes when the model does. */
const models = new WeakMap<number[], Visibility>()

/**
 * Hides or shows a spawned model, or one of its nodes, with the meshes and lights of all the nodes below it.
 * A node shows only if all those above it do too. This writes `Mesh.visible` and a light's `intensity`.
 */
export function setNodeVisible(world: World, entity: number, visible: boolean): void {
  const { Model, Part, Mesh, DirectionalLight, PointLight, SpotLight } = tablesOf(world)
  const root = Model.has(entity) || !Part.has(entity) ? entity : Part.store.model[entity]
  const entities = Model.has(root) ? Model.store.entities[root] : null
  if (!entities) {
    throw new Error(`setNodeVisible: entity must be a spawned model or one of its nodes (got ${describe(entity)}).`)
  }
  let state = models.get(entities)
  if (!state) models.set(entities, (state = { hidden: new Set(), unseen: new Map() }))
  const { hidden, unseen } = state
  if (hidden.has(entity) === !visible) return
  if (visible) hidden.delete(entity)
  else hidden.add(entity)

  for (const node of entities) {
    let above = node
    while (above !== 0 && above !== root && !hidden.has(above)) above = Part.store.parent[above]
    const hide = hidden.has(above)
    if (node === 0 || hide === unseen.has(node)) continue
    const intensity = [DirectionalLight, PointLight, SpotLight].find((light) => light.has(node))?.store.intensity
    if (Mesh.has(node)) Mesh.store.visible[node] = !hide
    const kept = unseen.get(node) ?? 0
    if (hide) unseen.set(node, intensity?.[node] ?? 0)
    else unseen.delete(node)
    if (intensity) intensity[node] = kept
  }
}

/** False while `setNodeVisible` hides the node, or one above it. */
export function isNodeVisible(world: World, node: number): boolean {
  const { Model, Part } = tablesOf(world)
  const entities = Part.has(node) ? Model.store.entities[Part.store.model[node]] : null
  return !(entities && models.get(entities)?.unseen.has(node))
}
