import type { ComponentData, Query, WorldContext } from 'bitecs'
import { Prefab, Wildcard } from 'bitecs'

const RELATION = Symbol.for('bitecs-relation')
const TARGET = Symbol.for('bitecs-pairTarget')

/** The relation of a pair such as `ChildOf(parent)`. Undefined for any other component. */
export function relationOf(component: object): unknown {
  return (component as Record<symbol, unknown>)[RELATION]
}

/** The entity that a pair names, or 0. */
export function targetOf(component: object): number {
  const target = (component as Record<symbol, unknown>)[TARGET]
  return typeof target === 'number' ? target : 0
}

/**
 * Keeps relations from slowing a world down.
 *
 * For each link bitECS 0.4 registers three pairs as components, and for each linked entity that is removed it scans
 * the world into a new query. It frees none of these, and every later removal visits them all. Here a pair gets a mask
 * of its own, outside the list that a removal walks. That mask answers the query, and goes when the pair's target does.
 */
export class PairRecycler {
  /** By target. */
  private readonly pairs = new Map<number, ComponentData[]>()

  constructor(
    private readonly context: WorldContext,
    relations: readonly object[],
  ) {
    const { componentMap, entitiesWithRelations: linked } = context
    componentMap.set = (component: object, data) => {
      if (targetOf(component) > 0 && relations.includes(relationOf(component) as object)) this.adopt(data)
      return Map.prototype.set.call(componentMap, component, data) as typeof componentMap
    }
    // Only `removeEntity` asks this, just before it queries for the entities that are linked to this one.
    linked.has = (entity) => {
      if (!Set.prototype.has.call(linked, entity)) return false
      this.answerQuery(entity)
      return true
    }
  }

  /** Clears the bit of an entity that is being removed. */
  leave(entity: number, pair: object): void {
    const data = this.context.componentMap.get(pair)
    if (data && data.generationId < 0) Reflect.deleteProperty(this.context.entityMasks[data.generationId], entity)
  }

  /** Unregisters the pairs that name an entity that is being removed, and the queries that ask for them. */
  free(target: number): void {
    const { componentMap, entityMasks, queriesHashMap } = this.context
    const pairs = this.pairs.get(target)
    if (!pairs) return
    // A query with the pair under Not or Or goes on matching other entities, so both stay.
    const kept = pairs.filter(({ ref, queries }) =>
      [...queries].some((query) => query.notComponents.includes(ref) || query.orComponents.includes(ref)),
    )
    for (const data of pairs) {
      if (data.queries.size === 0) queriesHashMap.delete(`${data.id}`)
      if (kept.includes(data)) continue
      for (const query of data.queries) this.drop(query)
      componentMap.delete(data.ref)
      Reflect.deleteProperty(entityMasks, data.generationId)
    }
    if (kept.length > 0) this.pairs.set(target, kept)
    else this.pairs.delete(target)
  }

  private adopt(data: ComponentData): void {
    const { context } = this
    const target = targetOf(data.ref as object)
    // bitECS is about to move on to the next bit, and this pair has taken none.
    context.bitflag /= 2
    data.bitflag = 1
    data.generationId = -1 - data.id
    // The far key makes it a hash table, so that a holder's high id costs no memory.
    context.entityMasks[data.generationId] = { [2 ** 30]: 0 } as unknown as number[]
    this.pairs.set(target, [...(this.pairs.get(target) ?? []), data])
  }

  /** Leaves the result of `query(world, [Wildcard(entity)])` where bitECS looks for it first. */
  private answerQuery(entity: number): void {
    const { componentMap, entityMasks, entityComponents, queriesHashMap } = this.context
    const data = componentMap.get(Wildcard(entity))
    if (!data || data.generationId >= 0 || data.queries.size > 0) return
    const mask = entityMasks[data.generationId]
    const holders = Object.keys(mask).map(Number)
    const dense = holders.filter((holder) => mask[holder] && !entityComponents.get(holder)?.has(Prefab))
    queriesHashMap.set(`${data.id}`, { dense } as Query)
  }

  private drop(query: Query): void {
    const { componentMap, queries, notQueries, queriesHashMap } = this.context
    queries.delete(query)
    notQueries.delete(query)
    for (const [hash, other] of queriesHashMap) if (other === query) queriesHashMap.delete(hash)
    for (const component of query.allComponents) componentMap.get(component)?.queries.delete(query)
  }
}
