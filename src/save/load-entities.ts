import { addComponent, addEntity, createWorld, getComponent, Prefab, set, type World } from 'bitecs'
import { describe, messageOf } from '../base/describe.ts'
import { faultIn, type Field } from '../base/fields.ts'
import { LIMITS } from '../base/limits.ts'
import type { Table } from '../components/store.ts'
import { componentsOf, familyOf, tablesOf } from '../components/tables.ts'
import { AssetIndex, isObject } from './asset-index.ts'
import { FORMAT, renumbered, VERSION } from './format.ts'
import type { AssetNames, SavedAsset, SavedEntities, SavedNumber } from './format.ts'

/**
 * Adds what `saveEntities` saved, given as its result or as JSON text, and returns the new ids of the entities that it
 * was given, in their order. If the data is broken or an asset is missing it throws, and the world is unchanged.
 */
export function loadEntities(world: World, saved: SavedEntities | string, assets: AssetNames = {}): number[] {
  componentsOf(world)
  const index = new AssetIndex('loadEntities', assets)
  let data: SavedEntities
  try {
    data = checked(typeof saved === 'string' ? parsed(saved) : saved)
    // A rehearsal in an empty world meets every refusal. Its ids are the saved numbers, which the messages then give.
    new Loader(createWorld(), data, index).load()
  } catch (error) {
    throw new Error(`loadEntities: ${messageOf(error)} Nothing was loaded.`, { cause: error })
  }
  return new Loader(world, data, index).load()
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    throw new Error(`the text is not JSON (${messageOf(error)}).`, { cause: error })
  }
}

function checked(given: unknown): SavedEntities {
  const data = Object(given) as SavedEntities
  if (data.format !== FORMAT) throw new Error(`the data is not from saveEntities (got ${describe(given)}).`)
  if (data.version !== VERSION) {
    throw new Error(`the data has version ${describe(data.version)}, and this release reads version ${VERSION}.`)
  }
  for (const key of ['roots', 'parents', 'prefabs', 'skeletons'] as const) listIn(key, data[key])
  if (!isObject(data.components)) throw new Error(`components must be an object (got ${describe(data.components)}).`)
  return data
}

function listIn<List>(name: string, value: List): List {
  if (!Array.isArray(value)) throw new Error(`${name} must be a list (got ${describe(value)}).`)
  return value
}

/** Makes the saved entities in one world. */
class Loader {
  /** By saved number, the new entity. */
  private readonly ids: number[]
  private readonly skeletons: unknown[]

  constructor(
    private readonly world: World,
    private readonly data: SavedEntities,
    private readonly assets: AssetIndex,
  ) {
    this.ids = [0, ...Array.from(data.parents, () => addEntity(world))]
    this.skeletons = data.skeletons.map((skeleton) => ({
      joints: listIn("a skeleton's joints", skeleton?.joints).map(this.idOf),
      inverseBindMatrices: this.decode(skeleton.inverseBindMatrices),
    }))
  }

  load(): number[] {
    const { world, data, ids } = this
    const tables = tablesOf(world) as unknown as Record<string, Table<object>>
    for (const prefab of data.prefabs) addComponent(world, this.entityOf(prefab), Prefab)

    const added: [Table<object>, number][] = []
    for (const [name, rows] of Object.entries(data.components)) {
      if (!Object.hasOwn(tables, name)) throw new Error(`this release has no component ${describe(name)}.`)
      for (const row of listIn(name, rows)) {
        const [number, fields] = listIn(`each row of ${name}`, row)
        added.push([tables[name], this.add(tables[name], this.entityOf(number), fields)])
      }
    }
    this.checkModels()
    // A component's own `set` may check it against the entity's others, so it runs when all are there.
    for (const [{ definition, component }, entity] of added) {
      if (definition.setter) addComponent(world, entity, set(component, getComponent(world, entity, component)))
    }

    const { ChildOf } = componentsOf(world)
    for (const [i, parent] of data.parents.entries()) {
      if (parent !== 0) addComponent(world, ids[i + 1], ChildOf(this.entityOf(parent)))
    }
    this.checkHierarchy()
    return data.roots.map((root) => this.entityOf(root))
  }

  private readonly idOf = (number: unknown): number => (number === 0 ? 0 : this.entityOf(number))

  private entityOf(number: unknown): number {
    const entity = typeof number === 'number' && this.ids[number]
    if (!entity) throw new Error(`there is no entity ${describe(number)} among the ${this.ids.length - 1} saved.`)
    return entity
  }

  private add(table: Table<object>, entity: number, saved: unknown): number {
    const { name: component } = table.definition
    const schema = table.definition.schema as Record<string, Field<unknown> | undefined>
    let fields: Record<string, unknown>
    try {
      fields = this.decode(saved) as typeof fields
      for (const name of Object.keys(fields ?? {})) {
        if (component === 'Skin' && name === 'skeleton') fields[name] = this.skeletons[fields[name] as number] ?? NaN
        else if (schema[name]) fields[name] = renumbered(schema[name], fields[name], this.idOf)
      }
      const fault = faultIn(table.definition.schema, fields)
      if (fault) throw new Error(fault)
    } catch (error) {
      throw new Error(`${component} on entity ${entity}: ${messageOf(error)}`, { cause: error })
    }
    addComponent(this.world, entity, table.component)
    table.assign(entity, fields)
    const fault = table.definition.check && table.fault(entity)
    if (fault) throw new Error(fault)
    return entity
  }

  private decode(value: unknown): unknown {
    if (!isObject(value)) return value
    if (Array.isArray(value)) return value.map((item) => this.decode(item))
    if ('$asset' in value) return this.assets.at(listIn("an asset's path", (value as SavedAsset).$asset))
    if ('$number' in value) return Number((value as SavedNumber).$number)
    // It would pass for an asset.
    if ('kind' in value) throw new Error('an asset must be saved by its name.')
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.decode(item)]))
  }

  /** A model's nodes are saved by their indices, which mean nothing in a file that was exported anew with others. */
  private checkModels(): void {
    const { asset, entities } = tablesOf(this.world).Model.store
    for (const [number] of this.data.components.Model ?? []) {
      const [model, nodes] = [asset[this.ids[number]], entities[this.ids[number]]]
      if (!model || !nodes || model.nodes.length === nodes.length) continue
      const name = describe(this.assets.pathOf(model)?.[0])
      throw new Error(`the model ${name} had ${nodes.length} nodes when it was saved, and has ${model.nodes.length}.`)
    }
  }

  private checkHierarchy(): void {
    const family = familyOf(this.world)
    for (const entity of this.ids) {
      for (let e = entity, depth = 0; e > 0; e = family.parentOf(e)) {
        if (depth++ < LIMITS.hierarchyDepth) continue
        throw new Error(`the ancestors of entity ${entity} form a cycle or number over ${LIMITS.hierarchyDepth}.`)
      }
    }
  }
}
