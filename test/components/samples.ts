import { createWorld } from 'bitecs'
import { box, quilt, renderTexture, standardMaterial, uniformEnvironment } from 'relievo'
import { tablesOf } from '../../src/components/tables.ts'

/** One asset of each kind that a field of a component takes, by name. */
export const ASSETS = {
  crate: box(),
  paint: standardMaterial(),
  screen: renderTexture(4, 4),
  sky: uniformEnvironment([1, 1, 1]),
  display: quilt(),
}

// Values of every shape. Thirds do not survive being rounded to 32 bits, or to a few decimals.
const third = 1 / 3
// prettier-ignore
const PLAIN = [
  third, 0, 2, 20, 2000, Infinity, true, false, null, '', 'null', '1,2 "é" 😀',
  [third], [0, 1], [2, 3], [third, 0.5], [third, 0.5, 1], [third, 0.5, 0.25, 1], [0, 0, 0, 1, third, 2],
  [[third, 0, 1], [1, 1, 0], [0, 1, 1], [1, 0, 0]], [[third, 0, 1, 1], [1, 1, 0, 0], [0, 1, 1, 0.5]],
]

/** The name of every component. */
export const NAMES = Object.keys(tablesOf(createWorld()))

/** Per field of a component, values that it accepts beside the other fields' defaults. Entities are left to the caller. */
export function samplesOf(name: string): { field: string; value: unknown; isAsset: boolean }[] {
  const { schema, check } = tablesOf(createWorld())[name].definition
  const defaults = Object.fromEntries(Object.keys(schema).map((field) => [field, schema[field].initial]))
  return Object.keys(schema).flatMap((field) => {
    const { expected, holds, accepts } = schema[field]
    if (holds === 'entity' || holds === 'entities' || (['Part', 'Model'].includes(name) && field !== 'node')) return []
    const choices = [...expected.matchAll(/'([^' ]+)'/g)].map((match) => match[1])
    const assets = Object.values<unknown>(ASSETS)
    const takesAssets = holds === 'asset' || (assets.some(accepts) && !accepts(''))
    return (takesAssets ? assets : [...PLAIN, ...choices])
      .filter((value) => !(field === 'qw' && value === 0))
      .filter((value) => accepts(value) && !check?.({ ...defaults, [field]: value }))
      .map((value) => ({ field, value, isAsset: takesAssets }))
  })
}
