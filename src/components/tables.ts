import { $internal, addComponent, createRelation, observe, onAdd, type Relation, type World } from 'bitecs'
import { createAnimationTables, type AnimationTables } from './animation.ts'
import { DEFINITIONS } from './catalogue.ts'
import { Table, type Definition, type Store } from './store.ts'

type Definitions = typeof DEFINITIONS
type FieldsOf<D> = D extends Definition<infer Fields, infer _Given> ? Fields : never

export type Tables = AnimationTables & { [Name in keyof Definitions]: Table<FieldsOf<Definitions[Name]>> }

/** One world's components. */
export type Components = { readonly [Name in keyof Tables]: Tables[Name] extends Table<infer F> ? Store<F> : never } & {
  /** The hierarchy: `addComponent(world, child, ChildOf(parent))`. Removing a parent removes its children. */
  readonly ChildOf: Relation<object>
}

interface Registry {
  readonly tables: Tables
  readonly components: Components
  readonly children: Table<object>
}

const registries = new WeakMap<World, Registry>()

/** The components of `world`, made on first use. It needs no browser. */
export function componentsOf(world: World): Components {
  return registryOf(world).components
}

/** The same components with their bookkeeping, for systems. */
export function tablesOf(world: World): Tables {
  return registryOf(world).tables
}

/** The entities that have a `ChildOf`. */
export function childrenOf(world: World): Table<object> {
  return registryOf(world).children
}

function registryOf(world: World): Registry {
  let registry = registries.get(world)
  if (!registry) {
    checkWorld(world)
    const tables = createTables(world)
    const stores = Object.entries(tables).map(([name, table]) => [name, (table as Table<object>).store])
    const ChildOf = createRelation<object>({ exclusive: true, autoRemoveSubject: true })
    const children = new Table<object>(world, { name: 'ChildOf', schema: {} }, ChildOf('*'))
    registry = { tables, children, components: { ...Object.fromEntries(stores), ChildOf } as Components }
    registries.set(world, registry)
  }
  return registry
}

function createTables(world: World): Tables {
  const definitions = Object.entries(DEFINITIONS) as [keyof Definitions, Definition<object>][]
  const created = definitions.map(([name, definition]) => [name, new Table(world, definition)])
  const tables = { ...Object.fromEntries(created), ...createAnimationTables(world) } as Tables
  for (const [name, { placed }] of definitions) {
    if (!placed) continue
    observe(world, onAdd(tables[name].store), (entity: number) => addComponent(world, entity, tables.Transform.store))
  }
  return tables
}

function checkWorld(world: World): void {
  type Inside = Partial<Record<symbol, { entityIndex: { versioning: boolean } }>> | undefined
  const inside = (world as Inside)?.[$internal]
  if (!inside) throw new Error('world must be a bitECS 0.4 world, from createWorld().')
  if (inside.entityIndex.versioning) {
    throw new Error(
      'A world made with withVersioning() is not supported: its recycled ids start at 16777217, too large to index ' +
        'a store, and bitECS 0.4.0 loses track of live entities with them. Create the world without versioning.',
    )
  }
}
