// bitECS 0.4 has no observer for a prefab's components, a change of a relation's target, or `resetWorld`.
// This file and pair-recycling.ts get at those through the world's context. No other touches bitECS's insides.

import { $internal, Prefab, Wildcard, type World, type WorldContext } from 'bitecs'
import { PairRecycler, relationOf, targetOf } from './pair-recycling.ts'

export interface WorldListener {
  /** After any component is added, and its `onAdd` observers have run; before it is `set`. */
  added(entity: number, component: object, isPrefab: boolean): void
  /** After any component is removed, alone or with its entity, and its `onRemove` observers have run. */
  removed(entity: number, component: object): void
  /** After `resetWorld`. */
  reset(): void
}

/** The world's context. Undefined after `deleteWorld`, and for what is no world. */
export function contextOf(world: World): WorldContext | undefined {
  return (world as Partial<Record<symbol, WorldContext>> | undefined)?.[$internal]
}

/** Stands in for the set in which bitECS keeps one entity's components. */
class ComponentSet extends Set<object> {
  constructor(
    private readonly entity: number,
    private readonly listener: WorldListener,
  ) {
    super()
  }

  override add(component: object): this {
    const isPrefab = component === Prefab || this.has(Prefab)
    // bitECS gives a prefab a wildcard pair for each instance, and would copy them all to every later instance.
    if (isPrefab && relationOf(component) === Wildcard) return this
    super.add(component)
    this.listener.added(this.entity, component, isPrefab)
    return this
  }

  override delete(component: object): boolean {
    const had = super.delete(component)
    if (had) this.listener.removed(this.entity, component)
    return had
  }
}

/** Tells `listener` what happens in the world, and frees the pairs of `relations` whose target is removed. */
export function hookWorld(context: WorldContext, listener: WorldListener, relations: readonly object[]): void {
  hookEntities(context, listener, relations)
  // This is the last thing that `resetWorld` replaces.
  let cache = context.hierarchyQueryCache
  Object.defineProperty(context, 'hierarchyQueryCache', {
    get: () => cache,
    set(fresh: typeof cache): void {
      cache = fresh
      hookEntities(context, listener, relations)
      listener.reset()
    },
  })
}

function hookEntities(context: WorldContext, listener: WorldListener, relations: readonly object[]): void {
  const sets = context.entityComponents as Map<number, Set<object>>
  const pairs = new PairRecycler(context, relations)
  sets.set = (entity, components) => {
    const own = new ComponentSet(entity, listener)
    for (const component of components) Set.prototype.add.call(own, component)
    return Map.prototype.set.call(sets, entity, own) as typeof sets
  }
  sets.delete = (entity) => {
    const components = sets.get(entity)
    if (!components) return false
    for (const component of components) {
      if (targetOf(component) > 0) pairs.leave(entity, component)
      listener.removed(entity, component)
    }
    pairs.free(entity)
    return Map.prototype.delete.call(sets, entity)
  }
  for (const [entity, components] of sets) sets.set(entity, components)
}
