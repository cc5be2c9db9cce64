import type { World } from 'bitecs'
import { describe } from '../base/describe.ts'
import { faultIn, flag, isNumbers, mask, number, type Schema } from '../base/fields.ts'
import type { Vec3 } from '../base/vectors.ts'
import { tablesOf } from '../components/tables.ts'
import { Caster, type RayHit } from './caster.ts'

export interface RaycastOptions {
  /** Metres; no limit by default. */
  maxDistance?: number
  /** A bit mask; all by default. The ray hits the meshes whose `layers` share a bit with it. */
  layers?: number
  /**
   * True by default: the ray first looks for writes into the columns of every entity that is not `Static`. False spares
   * that, for the later rays of a volley. What was added, removed or `set` is seen either way.
   */
  refresh?: boolean
}

const casters = /* @__PURE__ */ new WeakMap<World, Caster>()
let schema: Schema<Required<RaycastOptions>> | undefined

/**
 * The nearest visible mesh along a ray, as the world stands now, or null. It needs no renderer. A face is hit from the
 * side on which it is drawn; textures and a material's shader play no part. `direction` may have any length but 0.
 */
export function raycast(
  world: World,
  origin: Vec3 | ArrayLike<number>,
  direction: Vec3 | ArrayLike<number>,
  options?: RaycastOptions,
): RayHit | null {
  if (!isNumbers(origin, 3)) throw new Error(`raycast: origin must be 3 finite numbers (got ${describe(origin)}).`)
  if (!isNumbers(direction, 3) || !(direction[0] || direction[1] || direction[2])) {
    throw new Error(`raycast: direction must be 3 finite numbers, not all 0 (got ${describe(direction)}).`)
  }
  schema ??= { maxDistance: number(Infinity, { min: 0, max: Infinity }), layers: mask(-1), refresh: flag(true) }
  const fault = options !== undefined && faultIn(schema, options)
  if (fault) throw new Error(`raycast: ${fault}`)

  const tables = tablesOf(world)
  let caster = casters.get(world)
  if (!caster) casters.set(world, (caster = new Caster(world, tables)))
  return caster.cast(
    origin,
    direction,
    options?.maxDistance ?? Infinity,
    options?.layers ?? -1,
    options?.refresh ?? true,
  )
}
