import { hasComponent, observe, onRemove, removeEntity, Wildcard, type World } from 'bitecs'
import { componentsOf, tablesOf } from '../components/tables.ts'

/** Per parent, the parts directly under it. */
type Children = Map<number, Set<number>>

const families = new WeakMap<World, Children>()

/** The first node of that name under `entity`, which is a model's root or one of its nodes. Undefined if there is none. */
export function findNode(world: World, entity: number, name: string): number | undefined {
  const { Name } = tablesOf(world)
  return nodesOf(world, entity).find((node) => Name.has(node) && Name.store.value[node] === name)
}

/** `entity` and all the nodes that were spawned under it, each before its children. */
export function nodesOf(world: World, entity: number): number[] {
  const children = childrenIn(world)
  const nodes = [entity]
  for (const node of nodes) for (const child of children.get(node) ?? []) nodes.push(child)
  return nodes
}

/** Has `part` removed along with `parent`. */
export function adopt(world: World, parent: number, part: number): void {
  const children = childrenIn(world)
  const siblings = children.get(parent)
  if (siblings) siblings.add(part)
  else children.set(parent, new Set([part]))
}

function childrenIn(world: World): Children {
  let children = families.get(world)
  if (!children) families.set(world, (children = watchRemovals(world)))
  return children
}

function watchRemovals(world: World): Children {
  const { Model, Part, ChildOf } = componentsOf(world)
  const children: Children = new Map()

  function leaveModel(part: number): void {
    const entities = Model.entities[Part.model[part]]
    if (entities?.[Part.node[part]] === part) entities[Part.node[part]] = 0
  }

  function removeChildren(parent: number): void {
    const parts = children.get(parent)
    children.delete(parent)
    for (const part of parts ?? []) {
      Part.parent[part] = 0
      if (!hasComponent(world, part, ChildOf(Wildcard))) removeEntity(world, part)
    }
  }

  observe(world, onRemove(Model), removeChildren)
  observe(world, onRemove(Part), (part: number) => {
    children.get(Part.parent[part])?.delete(part)
    leaveModel(part)
    removeChildren(part)
  })
  return children
}
