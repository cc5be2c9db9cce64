import { $internal, observe, onAdd, onGet, onRemove, onSet, type World } from 'bitecs'
import { complaint, faultIn, owned, type Field, type Schema } from '../base/fields.ts'

/**
 * A component: one array per field, indexed by entity id.
 * The arrays grow in place, so a reference to one never goes stale.
 */
export type Store<Fields> = { readonly [Name in keyof Fields]: Fields[Name][] }

export interface Definition<Fields, Given = Fields> {
  readonly name: string
  readonly schema: Schema<Fields>
  /** Whether it has a place in the world. Adding it then adds a Transform too. */
  readonly placed?: boolean
  /** What `set` takes, where that is not the stored fields. */
  readonly setter?: {
    readonly schema: Schema<Given>
    write(store: Store<Fields>, entity: number, given: Partial<Given>): void
    read(store: Store<Fields>, entity: number): Partial<Given>
  }
  /** A rule across fields. Returns the sentence that says what is wrong, if anything is. */
  check?(fields: Fields): string | undefined
}

type Internals = Record<symbol, { entityComponents: Map<number, object> }>

/** The renderer's side of a component: who has it, without the garbage of a bitECS query. */
export class Table<Fields> {
  readonly store: Store<Fields>
  /** The entities that have the component, in no particular order. */
  readonly entities: number[] = []
  /** Rises whenever an entity gains or loses the component. */
  revision = 0
  /** Per entity, the `revision` at which it gained the component, or 0. It tells a reused id from its predecessor. */
  readonly addedAt: number[] = []

  private readonly positions: number[] = []
  private readonly names: (keyof Fields & string)[]
  private readonly numbers: number[][] = []
  private readonly others: { column: unknown[]; field: Field<unknown> }[] = []
  private readonly passed = new Map<number, { numbers: Float64Array; others: unknown[] }>()
  private readonly prefabs = new WeakSet<object>()
  private readonly scratch = {} as Fields

  constructor(
    private readonly world: World,
    private readonly definition: Definition<Fields, object>,
    /** The bitECS component to follow, where it is not the store itself. */
    component?: object,
  ) {
    this.names = Object.keys(definition.schema) as (keyof Fields & string)[]
    this.store = Object.fromEntries(
      this.names.map((name) => [name, this.createColumn(definition.schema[name])]),
    ) as Store<Fields>
    observe(world, onAdd(component ?? this.store), (entity: number) => this.add(entity))
    observe(world, onRemove(component ?? this.store), (entity: number) => this.remove(entity))
    observe(world, onSet(this.store), (entity: number, given: unknown) => this.set(entity, given))
    observe(world, onGet(this.store), (entity: number) => this.get(entity))
  }

  has(entity: number): boolean {
    return entity < this.addedAt.length && this.addedAt[entity] > 0
  }

  /** What is wrong with the values now in the entity's columns, as a whole message. They may be written unchecked. */
  fault(entity: number): string | undefined {
    if (this.unchanged(entity)) return undefined
    const { schema, check } = this.definition
    for (let i = 0; i < this.names.length; i++) {
      const name = this.names[i]
      const value = (this.scratch[name] = this.store[name][entity])
      const field: Field<unknown> = schema[name]
      const numericFlag = typeof field.initial === 'boolean' && (value === 0 || value === 1)
      if (!numericFlag && !field.accepts(value)) return this.message(entity, complaint(name, field, value))
    }
    const fault = check?.(this.scratch)
    if (fault) return this.message(entity, fault)
    const passed = this.passed.get(entity) ?? { numbers: new Float64Array(this.numbers.length), others: [] }
    for (let i = 0; i < this.numbers.length; i++) passed.numbers[i] = this.numbers[i][entity]
    for (let i = 0; i < this.others.length; i++) passed.others[i] = this.others[i].column[entity]
    this.passed.set(entity, passed)
    return undefined
  }

  /** Whether the values are those that last passed. Handing a number to its field's test would box it, in every frame. */
  private unchanged(entity: number): boolean {
    const passed = this.passed.get(entity)
    if (!passed) return false
    for (let i = 0; i < this.numbers.length; i++) if (this.numbers[i][entity] !== passed.numbers[i]) return false
    for (let i = 0; i < this.others.length; i++) {
      const { column, field } = this.others[i]
      const value = column[entity]
      if (value !== passed.others[i] || (Array.isArray(value) && !field.accepts(value))) return false
    }
    return true
  }

  private createColumn(field: Field<unknown>): unknown[] {
    if (typeof field.initial !== 'number') return this.others[this.others.push({ column: [], field }) - 1].column
    // Born with a fraction in it, the array holds unboxed doubles from then on.
    const column = [0.5]
    column.pop()
    this.numbers.push(column)
    return column
  }

  private message(entity: number, fault: string): string {
    return `${this.definition.name} on entity ${entity}: ${fault}`
  }

  private add(entity: number): void {
    if (this.has(entity)) return
    this.reset(entity)
    this.positions[entity] = this.entities.push(entity) - 1
    this.addedAt[entity] = ++this.revision
  }

  private reset(entity: number): void {
    for (const name of this.names) {
      const { initial } = this.definition.schema[name]
      const column = this.store[name]
      // Filling the gap keeps the array dense, which is what makes it as quick as a typed one.
      while (column.length <= entity) write(column, column.length, initial)
      write(column, entity, owned(initial))
    }
    while (this.addedAt.length <= entity) {
      this.addedAt.push(0)
      this.positions.push(0)
    }
  }

  private remove(entity: number): void {
    if (!this.has(entity)) return
    const last = this.entities.pop() as number
    if (last !== entity) {
      this.entities[this.positions[entity]] = last
      this.positions[last] = this.positions[entity]
    }
    this.addedAt[entity] = 0
    this.passed.delete(entity)
    this.revision++
    // The game's own onRemove observers run after this one and may read the fields, so only assets are let go.
    for (const name of this.names) {
      const { initial } = this.definition.schema[name]
      if (initial === null) this.store[name][entity] = initial
    }
  }

  private set(entity: number, given: unknown): void {
    this.admitPrefab(entity)
    const { schema, setter, check } = this.definition
    const values = given as Partial<Fields>
    const fault = faultIn<object>(setter?.schema ?? schema, given) ?? check?.(this.merged(entity, values))
    if (fault) throw new Error(this.message(entity, fault))
    if (setter) return setter.write(this.store, entity, values)
    for (const name of this.names) {
      const value = values[name]
      if (value !== undefined) write(this.store[name], entity, owned(value))
    }
  }

  private get(entity: number): object {
    this.admitPrefab(entity)
    return this.definition.setter?.read(this.store, entity) ?? (this.merged(entity, {}) as object)
  }

  /** A prefab is in no query, so no observer has announced it, and its columns may still hold its id's last owner. */
  private admitPrefab(entity: number): void {
    if (this.has(entity)) return
    // bitECS makes a new set of components for each entity, which tells two owners of one id apart.
    const identity = (this.world as unknown as Internals)[$internal].entityComponents.get(entity) as object
    if (this.prefabs.has(identity)) return
    this.prefabs.add(identity)
    this.reset(entity)
  }

  private merged(entity: number, given: Partial<Fields>): Fields {
    const fields = {} as Fields
    for (const name of this.names) fields[name] = given[name] === undefined ? this.store[name][entity] : given[name]
    return fields
  }
}

/** V8 boxes every array that passes through a statement which has also stored objects. So numbers have one of their own. */
function write<T>(column: T[], entity: number, value: T): void {
  if (typeof value === 'number') (column as number[])[entity] = value
  else column[entity] = value
}
