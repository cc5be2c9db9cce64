import { entityExists, hasComponent, Prefab, type World } from 'bitecs'
import type { Skeleton } from '../assets/animation/skeleton.ts'
import { describe, isList } from '../base/describe.ts'
import type { Field } from '../base/fields.ts'
import { isAsset } from '../components/serializable.ts'
import { asGiven, type Table } from '../components/store.ts'
import { familyOf, tablesOf } from '../components/tables.ts'
import { AssetIndex, isObject } from './asset-index.ts'
import { FORMAT, renumbered, VERSION } from './format.ts'
import type { AssetNames, SavedAsset, SavedEntities, SavedNumber } from './format.ts'

/**
 * The entities and all below them, as JSON data for `loadEntities`. It holds Relievo's components, and not the game's
 * own. Assets are saved by their names in `assets`. A parent or other entity that is not saved is left out.
 */
export function saveEntities(world: World, entities: Iterable<number>, assets: AssetNames = {}): SavedEntities {
  const tables = tablesOf(world)
  const family = familyOf(world)
  const roots = checkedRoots(world, entities)
  const saver = new Saver(withDescendants(world, roots), new AssetIndex('saveEntities', assets))
  const all = [...saver.numbers.keys()]
  for (const entity of all) if (tables.Part.has(entity)) tables.Animator.unposed?.pose(tables.Part.store.model[entity])

  // A node that is saved without its model becomes an ordinary child.
  const isPart = (entity: number): boolean =>
    tables.Part.has(entity) && saver.numbers.has(tables.Part.store.model[entity])
  const components: Record<string, [number, Record<string, unknown>][]> = {}
  for (const [name, table] of Object.entries(tables) as [string, Table<object>][]) {
    const holders = all.filter((entity) =>
      name === 'Part' ? isPart(entity) : hasComponent(world, entity, table.component),
    )
    // The order decides between cameras, and between environments.
    holders.sort((a, b) => (table.addedAt[a] ?? 0) - (table.addedAt[b] ?? 0))
    if (holders.length > 0)
      components[name] = holders.map((entity) => [saver.numberOf(entity), saver.fieldsOf(table, entity)])
  }
  return {
    format: FORMAT,
    version: VERSION,
    roots: roots.map(saver.numberOf),
    parents: all.map((entity) => saver.numberOf(isPart(entity) ? family.links.get(entity) : family.parentOf(entity))),
    prefabs: all.filter((entity) => hasComponent(world, entity, Prefab)).map(saver.numberOf),
    components,
    skeletons: saver.skeletons,
  }
}

function checkedRoots(world: World, entities: Iterable<number>): number[] {
  if (!isObject(entities) || !(Symbol.iterator in entities)) {
    throw new Error(`saveEntities: entities must be a list of entities (got ${describe(entities)}).`)
  }
  const roots = [...entities]
  for (const entity of roots) {
    if (!entityExists(world, entity)) throw new Error(`saveEntities: entity ${describe(entity)} does not exist.`)
  }
  return roots
}

function withDescendants(world: World, roots: number[]): Set<number> {
  const family = familyOf(world)
  const children = new Map<number, number[]>()
  for (const [child, parent] of family.links) {
    if (!children.get(parent)?.push(child)) children.set(parent, [child])
  }
  const all = new Set(roots)
  for (const entity of all) {
    for (const part of family.partsOf(entity)) if (!family.links.has(part)) all.add(part)
    for (const child of children.get(entity) ?? []) all.add(child)
  }
  return all
}

/** Turns the values in columns into JSON data. */
class Saver {
  /** By entity, its number in the saved data. */
  readonly numbers: Map<number, number>
  readonly skeletons: SavedEntities['skeletons'][number][] = []
  private readonly skeletonIndices = new Map<Skeleton, number>()

  constructor(
    entities: Set<number>,
    private readonly assets: AssetIndex,
  ) {
    this.numbers = new Map([...entities].map((entity, i) => [entity, i + 1]))
  }

  readonly numberOf = (entity: unknown): number => this.numbers.get(entity as number) ?? 0

  fieldsOf(table: Table<object>, entity: number): Record<string, unknown> {
    const fault = table.fault(entity)
    if (fault) throw new Error(`saveEntities: ${fault}`)
    const { name: component, schema } = table.definition
    const fields: Record<string, unknown> = {}
    for (const [name, field] of Object.entries(schema as Record<string, Field<unknown>>)) {
      const value = renumbered(
        field,
        asGiven(field, (table.store as Record<string, unknown[]>)[name][entity]),
        this.numberOf,
      )
      if (isSame(value, field.initial)) continue
      const subject = `saveEntities: ${component} on entity ${entity}: its ${name}`
      fields[name] =
        component === 'Skin' && name === 'skeleton' ? this.indexOf(value as Skeleton) : this.encode(value, subject)
    }
    return fields
  }

  private encode(value: unknown, subject: string): unknown {
    if (typeof value === 'number')
      return Number.isFinite(value) ? value : ({ $number: `${value}` } satisfies SavedNumber)
    if (!isObject(value)) return value
    if (isList(value)) return Array.from(value, (item) => this.encode(item, subject))
    if (isAsset(value)) {
      const path = this.assets.pathOf(value)
      if (path) return { $asset: path } satisfies SavedAsset
      const { name } = value as { name?: string }
      throw new Error(`${subject}${name ? `, ${describe(name)},` : ''} is not in assets. Give it a name there.`)
    }
    const entries = Object.entries(value).filter(([, item]) => item !== undefined)
    return Object.fromEntries(entries.map(([key, item]) => [key, this.encode(item, subject)]))
  }

  private indexOf(skeleton: Skeleton): number {
    let index = this.skeletonIndices.get(skeleton)
    if (index === undefined) {
      const path = this.assets.pathOf(skeleton.inverseBindMatrices)
      const inverseBindMatrices = path ? { $asset: path } : Array.from(skeleton.inverseBindMatrices)
      index = this.skeletons.push({ joints: skeleton.joints.map(this.numberOf), inverseBindMatrices }) - 1
      this.skeletonIndices.set(skeleton, index)
    }
    return index
  }
}

function isSame(a: unknown, b: unknown): boolean {
  return isList(a) && isList(b)
    ? a.length === b.length && Array.from(a).every((item, i) => isSame(item, b[i]))
    : a === b
}
