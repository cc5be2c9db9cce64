import { addComponent, createRelation, getEntityComponents, IsA, Prefab, Wildcard } from 'bitecs'
import type { Relation, World, WorldContext } from 'bitecs'
import { createAnimationTables, type AnimationTables } from './animation.ts'
import { DEFINITIONS } from './catalogue.ts'
import { Family } from './family.ts'
import { relationOf, targetOf } from './pair-recycling.ts'
import { Inheritance } from './prefabs.ts'
import { Table, type Definition, type Store } from './store.ts'
import { contextOf, hookWorld, type WorldListener } from './world-hooks.ts'

type Definitions = typeof DEFINITIONS
type FieldsOf<D> = D extends Definition<infer Fields, infer _Given> ? Fields : never

export type Tables = AnimationTables & { [Name in keyof Definitions]: Table<FieldsOf<Definitions[Name]>> }

/** One world's components. */
export type Components = { readonly [Name in keyof Tables]: Tables[Name] extends Table<infer F> ? Store<F> : never } & {
  /** The hierarchy: `addComponent(world, child, ChildOf(parent))`. Removing a parent removes its children. */
  readonly ChildOf: Relation<object>
}

const registries = new WeakMap<World, Registry>()

/** The components of `world`, made on first use. They stay the same after `resetWorld`. It needs no browser. */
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

/** Who is whose parent. */
export function familyOf(world: World): Family {
  return registryOf(world).family
}

/** Whether `deleteWorld` has been called, which nothing announces. The world's tables are empty from then on. */
export function isDeleted(world: World): boolean {
  return !registryOf(world).context
}

function registryOf(world: World): Registry {
  const context = contextOf(world)
  let registry = registries.get(world)
  if (!registry) {
    checkContext(context)
    registries.set(world, (registry = new Registry(world)))
  }
  if (registry.context !== context) registry.follow(context)
  return registry
}

/** One world's tables. It keeps them true through what bitECS's observers do not announce. */
class Registry implements WorldListener {
  readonly tables: Tables
  readonly components: Components
  readonly children: Table<object>
  readonly family: Family
  context: WorldContext | undefined

  private readonly byComponent = new Map<object, Table<object>>()
  private readonly inheritance: Inheritance

  constructor(private readonly world: World) {
    const definitions = Object.entries(DEFINITIONS) as [string, Definition<object>][]
    const created = definitions.map(([name, definition]) => [name, new Table(world, definition)])
    const tables = (this.tables = { ...Object.fromEntries(created), ...createAnimationTables(world) } as Tables)
    const ChildOf = createRelation<object>({ exclusive: true, autoRemoveSubject: true })
    const components: Record<string, object> = { ChildOf }
    for (const [name, table] of Object.entries(tables) as [string, Table<object>][]) {
      this.byComponent.set((components[name] = table.component), table)
      if (table.definition.placed) table.onAdd.push((entity) => addComponent(world, entity, components.Transform))
    }
    this.components = components as Components
    this.children = new Table<object>(world, { name: 'ChildOf', schema: {} }, ChildOf('*'))
    this.family = new Family(world, tables.Model, tables.Part)
    this.inheritance = new Inheritance(world, tables.Transform, tables.Model.component)
    this.inheritance.observe()
    this.hook(contextOf(world))
  }

  /** For a world that was deleted, or made anew on the same object. */
  follow(context: WorldContext | undefined): void {
    if (context) checkContext(context)
    this.hook(context)
    this.reset()
  }

  added(entity: number, component: object, isPrefab: boolean): void {
    const { world, components } = this
    const relation = relationOf(component)
    const target = targetOf(component)
    if (component === components.Transform) this.inheritance.forget(entity)
    if (target > 0 && relation === components.ChildOf) this.family.link(entity, target)
    else if (target > 0 && relation === IsA) this.inheritance.inherit(entity, target)
    else if (component === Prefab) {
      for (const own of getEntityComponents(world, entity) as object[]) {
        if (own !== components.Model && own !== components.Part) this.byComponent.get(own)?.remove(entity)
      }
    } else if (isPrefab) {
      // A prefab is in no query, so its table has not heard of it.
      const table = this.byComponent.get(component)
      table?.reset(entity)
      if (table?.definition.placed) addComponent(world, entity, components.Transform)
    }
  }

  removed(entity: number, component: object): void {
    if (relationOf(component) === this.components.ChildOf) this.family.unlink(entity, targetOf(component))
    else this.byComponent.get(component)?.release(entity)
  }

  reset(): void {
    const tables = [...this.byComponent.values(), this.children]
    this.family.clear()
    for (const table of tables) table.clear()
    if (!this.context) return
    for (const table of tables) table.observe()
    this.inheritance.observe()
  }

  private hook(context: WorldContext | undefined): void {
    this.context = context
    if (context) hookWorld(context, this, [this.components.ChildOf, IsA, Wildcard])
  }
}

function checkContext(context: WorldContext | undefined): void {
  if (!context) throw new Error('world must be a bitECS 0.4 world, from createWorld(), that has not been deleted.')
  if (context.entityIndex.versioning) {
    throw new Error(
      'A world made with withVersioning() is not supported: its recycled ids start at 16777217, too large to index ' +
        'a store, and bitECS 0.4.0 loses track of live entities with them. Create the world without versioning.',
    )
  }
}
