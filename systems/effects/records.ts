// Writers for the tables' records. They take arrays and indices, since a fraction that is passed to a function is boxed.

import type { ColorAlpha } from '../../src/base/vectors.ts'
import type { Curve } from '../../src/components/effect-fields.ts'
import type { Table } from '../../src/components/store.ts'
import type { Context } from '../../src/runtime/system.ts'

/** Whether the entity's values can be used. A bad one is reported. */
export function isValid<Fields>({ problems }: Context, table: Table<Fields>, entity: number): boolean {
  const fault = table.fault(entity)
  if (fault) problems.error(`${fault} It is not drawn.`)
  return !fault
}

/** Whether its place can be too. */
export function usable<Fields>(context: Context, table: Table<Fields>, entity: number): boolean {
  return isValid(context, table, entity) && context.frame.transforms.valid[entity] === 1
}

/** Splits a position of doubles, `stride` apart, into two texels of floats whose sum it is. */
export function writePosition(from: Float64Array, first: number, stride: number, out: Float32Array, at: number): void {
  for (let i = 0; i < 3; i++) {
    out[at + i] = from[first + stride * i]
    out[at + 4 + i] = from[first + stride * i] - out[at + i]
  }
}

export function writeColor(color: ColorAlpha, out: Float32Array, at: number): void {
  for (let i = 0; i < 3; i++) out[at + i] = color[i]
  out[at + 3] = color.length === 4 ? Math.min(color[3], 1) : 1
}

export function colorCount(colors: Curve<ColorAlpha>): number {
  return typeof colors[0] === 'number' ? 1 : colors.length
}

export function colorAt(colors: Curve<ColorAlpha>, key: number): ColorAlpha {
  return (typeof colors[0] === 'number' ? colors : colors[key]) as ColorAlpha
}
