import { describe } from '../base/describe.ts'
import type { Gltf } from './model.ts'

/** The item of a model's list with that index or name. The error lists what there is. */
export function choose<T extends { name: string }>(
  caller: string,
  model: Gltf,
  what: string,
  list: readonly T[],
  key: number | string,
): T {
  const found = typeof key === 'number' ? list[key] : list.find(({ name }) => name === key)
  if (found) return found
  const choices = list.map(({ name }, index) => (name ? `${index} (${describe(name)})` : index)).join(', ')
  throw new Error(`${caller}: ${model.name} has no ${what} ${describe(key)}. It has ${choices || 'none'}.`)
}
