import { describe, isList } from './describe.ts'
import type { Color, ColorAlpha } from './vectors.ts'

/** One setting of a component, a material or a function: its default and what it accepts. */
export interface Field<T> {
  readonly initial: T
  /** Finishes the sentence "x must be …". */
  readonly expected: string
  /**
   * Set where a value is not plain data. Entity ids are replaced when they are loaded or received, and bitECS's
   * serializers leave an asset alone.
   */
  readonly holds?: 'entity' | 'entities' | 'asset'
  accepts(value: unknown): boolean
}

export type Schema<Fields> = { readonly [Name in keyof Fields]-?: Field<Fields[Name]> }

export interface Range {
  min?: number
  max?: number
  above?: number
  below?: number
  whole?: boolean
}

/** A number in a range. It must be finite, unless `max` is Infinity. */
export function number(initial: number, { min, max, above, below, whole }: Range = {}): Field<number> {
  const bounds = [
    min !== undefined && `at least ${min}`,
    above !== undefined && `above ${above}`,
    max !== undefined && max !== Infinity && `at most ${+max.toFixed(4)}`,
    below !== undefined && `below ${+below.toFixed(4)}`,
  ].filter(Boolean)
  const kind = whole ? 'a whole number' : max === Infinity ? 'a number' : 'a finite number'
  return {
    initial,
    expected: bounds.length > 0 ? `${kind}, ${bounds.join(' and ')}` : kind,
    accepts: (value) =>
      typeof value === 'number' &&
      value >= (min ?? -Number.MAX_VALUE) &&
      value <= (max ?? Number.MAX_VALUE) &&
      value > (above ?? -Infinity) &&
      (below === undefined || value < below) &&
      (!whole || Number.isInteger(value)),
  }
}

export function fraction(initial: number): Field<number> {
  return number(initial, { min: 0, max: 1 })
}

export function flag(initial: boolean): Field<boolean> {
  return { initial, expected: 'true or false', accepts: (value) => typeof value === 'boolean' }
}

export function text(initial: string): Field<string> {
  return { initial, expected: 'a string', accepts: (value) => typeof value === 'string' }
}

/** One of `options`. The first is the default. */
export function choice<const T extends string | number>(...options: T[]): Field<T> {
  return {
    initial: options[0],
    expected: `one of ${options.map(describe).join(', ')}`,
    accepts: (value) => options.includes(value as T),
  }
}

/** As many finite numbers as `initial` has. */
export function vector<T extends readonly number[]>(initial: T): Field<T> {
  return { initial, expected: `${initial.length} finite numbers`, accepts: (value) => isNumbers(value, initial.length) }
}

export function color(initial: Color): Field<Color> {
  return { initial, expected: 'linear [r, g, b], none negative', accepts: (value) => isNumbers(value, 3, 0) }
}

export function colorAlpha(initial: ColorAlpha): Field<ColorAlpha> {
  return {
    initial,
    expected: 'linear [r, g, b] or [r, g, b, a], none negative',
    accepts: (value) => isNumbers(value, 3, 0) || isNumbers(value, 4, 0),
  }
}

/** A 32-bit mask. */
export function mask(initial: number): Field<number> {
  return { ...number(initial, { whole: true, min: -(2 ** 31), max: 2 ** 32 - 1 }), expected: 'a 32-bit mask' }
}

/** The id of another entity, or 0 for none. */
export function entity(): Field<number> {
  return { ...number(0, { min: 0, whole: true }), expected: 'an entity, or 0', holds: 'entity' }
}

/** Null, or a value whose `kind` is one of `kinds`. */
export function reference<T>(expected: string, ...kinds: string[]): Field<T | null> {
  return {
    initial: null,
    expected,
    holds: 'asset',
    accepts: (value) => value === null || kinds.includes((value as { kind: string } | undefined)?.kind ?? ''),
  }
}

/** Whether the field takes numbers alone, and not lists of them too. */
export function isNumeric(field: Field<unknown>): boolean {
  return typeof field.initial === 'number' && !field.accepts([field.initial, field.initial])
}

export function isNumbers(value: unknown, length: number, min = -Infinity): boolean {
  if (!isList(value) || value.length !== length) return false
  for (let i = 0; i < length; i++) if (!Number.isFinite(value[i]) || (value[i] as number) < min) return false
  return true
}

/** The sentence for a value that its field does not accept. */
export function complaint(name: string, field: Field<unknown>, value: unknown): string {
  return `${name} must be ${field.expected} (got ${describe(value)}).`
}

/** What is wrong with `given`, if anything. A field that is `undefined` counts as left out. */
export function faultIn<Fields>(schema: Schema<Fields>, given: unknown): string | undefined {
  if (typeof given !== 'object' || given === null || isList(given)) {
    return `expected an object of fields (got ${describe(given)}).`
  }
  const fields = schema as Record<string, Field<unknown>>
  for (const name in given) {
    const value = (given as Record<string, unknown>)[name]
    if (!Object.hasOwn(fields, name)) return `there is no field '${name}'. Use ${Object.keys(fields).join(', ')}.`
    if (value !== undefined && !fields[name].accepts(value)) return complaint(name, fields[name], value)
  }
  return undefined
}

/** A value to keep. Lists, and the lists in them, are copied, so that neither the caller's nor a default is ever shared. */
export function owned<T>(value: T): T {
  return isList(value) ? (Array.from(value, owned) as T) : value
}

/** `given`, checked and filled in with the defaults. Errors begin with `subject`. */
export function resolveFields<Fields>(subject: string, schema: Schema<Fields>, given: Partial<Fields>): Fields {
  const fault = faultIn(schema, given)
  if (fault) throw new Error(`${subject}: ${fault}`)
  const fields = {} as Fields
  for (const name in schema) fields[name] = owned(given[name] === undefined ? schema[name].initial : given[name])
  return fields
}
