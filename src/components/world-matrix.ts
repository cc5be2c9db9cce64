import type { World } from 'bitecs'
import { mat4, quat } from 'gl-matrix'
import { LIMITS } from '../base/limits.ts'
import { familyOf, tablesOf } from './tables.ts'

/**
 * The entity's `worldFromLocal` as its Transforms stand now: 16 numbers, column by column.
 * Elements 12 to 14 are its position in the world. It needs no renderer.
 */
export function worldMatrix(world: World, entity: number): number[] {
  const { Transform, Part, Animator } = tablesOf(world)
  const t = Transform.store
  const family = familyOf(world)
  const worldFromLocal = mat4.identity([])
  const parentFromLocal: number[] = []
  let depth = 0
  for (let e = entity; e > 0; e = family.parentOf(e)) {
    if (depth++ > LIMITS.hierarchyDepth) {
      throw new Error(
        `ChildOf on entity ${entity}: its ancestors form a cycle or number over ${LIMITS.hierarchyDepth}.`,
      )
    }
    if (!Transform.has(e)) continue
    if (Part.has(e)) Animator.unposed?.pose(Part.store.model[e])
    const rotation = quat.normalize([], [t.qx[e], t.qy[e], t.qz[e], t.qw[e]])
    mat4.fromRotationTranslationScale(parentFromLocal, rotation, [t.x[e], t.y[e], t.z[e]], [t.sx[e], t.sy[e], t.sz[e]])
    mat4.multiply(worldFromLocal, parentFromLocal, worldFromLocal)
  }
  return worldFromLocal as number[]
}
