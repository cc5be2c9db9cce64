import type { World } from 'bitecs'
import { familyOf, tablesOf } from '../components/tables.ts'

/** The first node of that name under `entity`, which is a model's root or one of its nodes. Undefined if there is none. */
export function findNode(world: World, entity: number, name: string): number | undefined {
  const { Name } = tablesOf(world)
  return nodesOf(world, entity).find((node) => Name.has(node) && Name.store.value[node] === name)
}

/** `entity` and all the nodes that were spawned under it, each before its children. */
export function nodesOf(world: World, entity: number): number[] {
  const family = familyOf(world)
  const nodes = [entity]
  for (const node of nodes) for (const part of family.partsOf(node)) nodes.push(part)
  return nodes
}
