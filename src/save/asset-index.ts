import { describe } from '../base/describe.ts'
import type { AssetNames } from './format.ts'

/** Finds the path of an asset, and the asset at a path. */
export class AssetIndex {
  private readonly named: ReadonlyMap<string, object>
  /** By object: its holder, and its key there. A named asset has no holder. */
  private readonly places = new Map<unknown, [holder: unknown, key: string]>()
  /** The objects that have not been looked into yet, nearest to a name first. */
  private readonly unsearched: Iterator<unknown>

  constructor(subject: string, assets: AssetNames) {
    if (typeof assets !== 'object' || assets === null || Array.isArray(assets)) {
      throw new Error(`${subject}: assets must be an object or a Map of assets by name (got ${describe(assets)}).`)
    }
    this.named = assets instanceof Map ? assets : new Map(Object.entries(assets))
    for (const [name, asset] of this.named) if (!this.places.has(asset)) this.places.set(asset, [null, name])
    this.unsearched = this.places.keys()
  }

  /** The shortest path to `asset`, if it is named or is inside something that is. */
  pathOf(asset: object): string[] | undefined {
    while (!this.places.has(asset)) {
      const next = this.unsearched.next()
      if (next.done) return undefined
      this.search(next.value)
    }
    const path: string[] = []
    for (let place = this.places.get(asset); place; place = place[0] ? this.places.get(place[0]) : undefined) {
      path.unshift(place[1])
    }
    return path
  }

  /** It throws if there is nothing at the path. */
  at([name, ...keys]: readonly string[]): object {
    let found: unknown = this.named.get(name)
    if (!isObject(found)) throw new Error(`assets has no ${describe(name)}.`)
    for (const key of keys) {
      found = Object.hasOwn(found as object, key) ? (found as Record<string, unknown>)[key] : undefined
      if (!isObject(found)) throw new Error(`the asset ${describe(name)} has changed, and has no ${keys.join('.')}.`)
    }
    return found as object
  }

  private search(holder: unknown): void {
    if (!isObject(holder) || ArrayBuffer.isView(holder) || (Array.isArray(holder) && typeof holder[0] === 'number'))
      return
    for (const [key, value] of Object.entries(holder)) {
      if (isObject(value) && !this.places.has(value)) this.places.set(value, [holder, key])
    }
  }
}

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}
