import { isNumeric, type Field } from '../base/fields.ts'

// bitECS's serializers find a column's type by these tags, and read an untagged one as doubles.
const ARRAY = Symbol.for('bitecs-arr')
const BYTE = Symbol.for('bitecs-u8')
const DOUBLE = Symbol.for('bitecs-f64')
const ENTITY = Symbol.for('bitecs-ref')
const STRING = Symbol.for('bitecs-str')

/**
 * Has bitECS's serializers carry one column of a component, or leave it alone if it holds assets.
 *
 * Their own types are not enough: a boolean comes back as a number, a diff never sees a change in a list of doubles,
 * and a field such as `Animator.clip` has several types. So the first serializer to ask for such a column's tag gets a
 * proxy put in the column's place, which translates for it. A game that makes no serializer keeps plain arrays.
 */
export function makeSerializable(component: Record<string, unknown[]>, name: string, field: Field<unknown>): void {
  const column = component[name]
  if (field.holds === 'entity') Object.defineProperty(column, ENTITY, { value: true })
  // In a column of lists, the serializers skip whatever is not a list.
  else if (field.holds) Object.defineProperty(column, ARRAY, { value: field.holds === 'asset' ? DOUBLE : ENTITY })
  else if (!isNumeric(field)) {
    const type = typeof field.initial === 'boolean' ? BYTE : STRING
    const get = (): symbol => {
      Reflect.deleteProperty(column, ARRAY)
      Object.defineProperty(column, type, { value: true })
      component[name] = translator(column, field, type === BYTE)
      return type
    }
    Object.defineProperty(column, ARRAY, { configurable: true, get })
  }
}

/** The column as it is, except that a serializer reads and writes a flag as a byte, and anything else as JSON. */
function translator(column: unknown[], field: Field<unknown>, isFlag: boolean): unknown[] {
  // A serializer asks whether the column holds lists just before each value that it reads or writes. No one else does.
  let serializing = false
  return new Proxy(column, {
    has(_, key): boolean {
      serializing = key === ARRAY
      return key in column
    },
    get(_, key): unknown {
      const value = column[key as never]
      const result = serializing && !isFlag ? encode(value) : value
      serializing = false
      return result
    },
    set(_, key, given: string): boolean {
      const received = serializing
      serializing = false
      if (!received) return Reflect.set(column, key, given)
      if (given === '') return true
      const value: unknown = isFlag ? Boolean(given) : JSON.parse(given)
      // The sender's having no asset is no reason to drop the receiver's. A field that takes names is not one of assets.
      const keep = value === null && isAsset(column[key as never]) && !field.accepts('')
      return keep || Reflect.set(column, key, value)
    },
  })
}

/** JSON, or an empty string for a value that the receiver is to leave as it is. */
function encode(value: unknown): string {
  let plain = value !== undefined
  const json = JSON.stringify(value, (_, item: unknown) => {
    plain &&= !isAsset(item)
    return plain && (ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item)
  })
  return plain ? json : ''
}

/** Every asset says what `kind` it is. */
export function isAsset(value: unknown): value is { kind: string } {
  return typeof value === 'object' && value !== null && 'kind' in value
}
