import { And, observe, onAdd, onGet, onRemove, onSet, type World } from 'bitecs'
import { complaint, faultIn, isNumeric, owned, type Field, type Schema } from '../base/fields.ts'
import { Journal } from './journal.ts'
import { makeSerializable } from './serializable.ts'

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

interface Column {
  readonly name: string
  readonly field: Field<unknown>
  readonly values: unknown[]
  readonly numeric: boolean
}

/** An array with no holes is as quick as a typed one. Only a table with few entities leaves a long run of ids unfilled. */
const FEW_ENTITIES = 256
const LONG_RUN = 1024

/** The renderer's side of a component: who has it, without the garbage of a bitECS query. Prefabs are not listed. */
export class Table<Fields> {
  /** The columns, for systems. They are always plain arrays. */
  readonly store: Store<Fields>
  /** What bitECS and the game know as the component. It has the same columns. */
  readonly component: Store<Fields>
  /** The entities that have the component, in no particular order. */
  readonly entities: number[] = []
  /** Rises whenever an entity gains or loses the component. */
  revision = 0
  /** Per entity that has it, the `revision` at which it gained the component. It tells a reused id from its predecessor. */
  readonly addedAt: number[] = []
  /** The entities that gain it, lose it or are given to `set`. A write into a column is not noted. */
  readonly journal = new Journal()
  /** Called when an entity has gained, or lost, the component. Unlike bitECS's observers, they outlast `resetWorld`. */
  readonly onAdd: ((entity: number) => void)[] = []
  readonly onRemove: ((entity: number) => void)[] = []

  private readonly columns: Column[]
  private readonly positions: number[] = []
  /** The arrays have no holes below this id. */
  private filled = 0
  /** Per entity, the values that last passed `fault`, by column. */
  private readonly passed = new Map<number, { numbers: Float64Array; others: unknown[] }>()
  private readonly scratch = {} as Record<string, unknown>

  constructor(
    private readonly world: World,
    readonly definition: Definition<Fields, object>,
    /** The bitECS component to follow, where that is not the table's own. */
    private readonly followed?: object,
  ) {
    this.columns = Object.entries<Field<unknown>>(definition.schema).map(([name, field]) => {
      const numeric = isNumeric(field)
      return { name, field, numeric, values: numeric ? doubles() : [] }
    })
    const component = Object.fromEntries(this.columns.map(({ name, values }) => [name, values]))
    this.store = { ...component } as Store<Fields>
    this.component = component as Store<Fields>
    for (const { name, field } of this.columns) makeSerializable(component, name, field)
    this.observe()
  }

  has(entity: number): boolean {
    return entity < this.addedAt.length && this.addedAt[entity] > 0
  }

  /**
   * What is wrong with the values now in the entity's columns, as a whole message. They may be written unchecked.
   * Only what changed since it last passed is tested: handing a number to its field's test boxes it.
   */
  fault(entity: number): string | undefined {
    const { columns } = this
    let passed = this.passed.get(entity)
    let changed = !passed
    passed ??= { numbers: new Float64Array(columns.length), others: [] }
    for (let i = 0, known = !changed; i < columns.length; i++) {
      const { name, field, values, numeric } = columns[i]
      if (numeric) {
        if (known && values[entity] === passed.numbers[i]) continue
        if (!field.accepts(values[entity])) return this.refuse(entity, complaint(name, field, values[entity]))
        passed.numbers[i] = values[entity] as number
        changed = true
      } else {
        const value = values[entity]
        const same = known && value === passed.others[i]
        // A list may have been written into.
        if (same && !Array.isArray(value)) continue
        if (!field.accepts(asGiven(field, value))) return this.refuse(entity, complaint(name, field, value))
        passed.others[i] = value
        changed ||= !same
      }
    }
    if (!changed) return undefined
    const fault = this.definition.check?.(this.merged(entity, undefined, this.scratch))
    if (fault) return this.refuse(entity, fault)
    this.passed.set(entity, passed)
    return undefined
  }

  /** Subscribes to bitECS, which forgets its observers when the world is reset. */
  observe(): void {
    const { world, component } = this
    // No game asks for this query, so no `removeQuery` takes it and its observers away.
    const own = And(this.followed ?? component, this.followed ?? component)
    observe(world, onAdd(own), (entity: number) => this.add(entity))
    observe(world, onRemove(own), (entity: number) => this.remove(entity))
    observe(world, onSet(component), (entity: number, given: unknown) => this.set(entity, given))
    observe(world, onGet(component), (entity: number) => this.get(entity))
  }

  /** Gives the entity the default values. */
  reset(entity: number): void {
    const { addedAt, positions, filled } = this
    const sparse = entity - filled > LONG_RUN && this.entities.length < FEW_ENTITIES
    const end = sparse ? filled : Math.max(entity + 1, this.entities.length < FEW_ENTITIES ? filled : addedAt.length)
    for (const { field, values } of this.columns) {
      for (let id = filled; id < end; id++) if (values[id] === undefined) write(values, id, field.initial)
      write(values, entity, owned(field.initial))
    }
    for (let id = filled; id < end; id++) {
      addedAt[id] ??= 0
      positions[id] ??= 0
    }
    this.filled = end
  }

  /** Writes those of the entity's columns that `fields` has, unchecked. */
  assign(entity: number, fields: Record<string, unknown>): void {
    for (const { name, values } of this.columns) {
      if (fields[name] !== undefined) write(values, entity, owned(fields[name]))
    }
  }

  /** Takes the entity off the list. Its values stay, for the game's own `onRemove` observers to read. */
  remove(entity: number): void {
    if (!this.has(entity)) return
    const last = this.entities.pop() as number
    if (last !== entity) {
      this.entities[this.positions[entity]] = last
      this.positions[last] = this.positions[entity]
    }
    this.addedAt[entity] = 0
    this.passed.delete(entity)
    this.revision++
    this.journal.note(entity)
    for (const listener of this.onRemove) listener(entity)
  }

  /** Lets go of the assets of an entity that has lost the component. */
  release(entity: number): void {
    if (this.has(entity)) return
    for (const { field, values } of this.columns) if (field.initial === null) values[entity] = null
  }

  /** Forgets every entity and prefab, for a world that was reset or deleted. */
  clear(): void {
    while (this.entities.length > 0) this.remove(this.entities[this.entities.length - 1])
    for (const { field, values } of this.columns)
      if (field.initial === null) values.forEach((_, id) => (values[id] = null))
  }

  private add(entity: number): void {
    if (this.has(entity)) return
    this.reset(entity)
    this.positions[entity] = this.entities.push(entity) - 1
    this.addedAt[entity] = ++this.revision
    this.journal.note(entity)
    for (const listener of this.onAdd) listener(entity)
  }

  private set(entity: number, given: unknown): void {
    // bitECS takes a component that has a field named `data` for the result of `set`, and that column for the values.
    if (given === (this.component as { data?: unknown }).data) return
    const { schema, setter, check } = this.definition
    const fields = given as Record<string, unknown>
    const fault = faultIn<object>(setter?.schema ?? schema, given) ?? check?.(this.merged(entity, fields))
    if (fault) throw new Error(this.refuse(entity, fault))
    if (this.has(entity)) this.journal.note(entity)
    if (setter) setter.write(this.store, entity, fields)
    else this.assign(entity, fields)
  }

  private get(entity: number): object {
    return this.definition.setter?.read(this.store, entity) ?? (this.merged(entity) as object)
  }

  /** The entity's fields as they would be after `set`. */
  private merged(entity: number, given?: Record<string, unknown>, fields: Record<string, unknown> = {}): Fields {
    for (const { name, field, values } of this.columns) {
      fields[name] = given?.[name] === undefined ? asGiven(field, values[entity]) : given[name]
    }
    return fields as Fields
  }

  /** The whole message for a fault. All the entity's values are tested again from then on. */
  private refuse(entity: number, fault: string): string {
    this.passed.delete(entity)
    return `${this.definition.name} on entity ${entity}: ${fault}`
  }
}

/** A column's value as `set` takes it. A game may write a flag as 0 or 1. */
export function asGiven(field: Field<unknown>, value: unknown): unknown {
  return typeof field.initial === 'boolean' && (value === 0 || value === 1) ? value === 1 : value
}

/** Born with a fraction in it, the array holds unboxed doubles from then on. */
function doubles(): number[] {
  const column = [0.5]
  column.pop()
  return column
}

/** V8 boxes every array that passes through a statement which has also stored objects. So numbers have one of their own. */
function write<T>(column: T[], entity: number, value: T): void {
  if (typeof value === 'number') (column as number[])[entity] = value
  else column[entity] = value
}
