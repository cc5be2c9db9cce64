import { getRelationTargets, type World } from 'bitecs'
import { mat4, quat } from 'gl-matrix'
import { LIMITS } from '../base/limits.ts'
import { componentsOf, tablesOf } from './tables.ts'

/**
 * The entity's `worldFromLocal` as its Transforms stand now: 16 numbers, column by column.
 * Elements 12 to 14 are its position in the world. It needs no renderer.
 */
export function worldMatrix(world: World, entity: number): number[] {
  const { Transform: t, ChildOf } = componentsOf(world)
  const worldFromLocal = mat4.identity([])
  const parentFromLocal: number[] = []
  const { Part } = tablesOf(world)
  const parentOf = (e: number): number | undefined =>
    getRelationTargets(world, e, ChildOf).at(0) ?? ((Part.has(e) && Part.store.parent[e]) || undefined)
  let depth = 0
  for (let e: number | undefined = entity; e !== undefined; e = parentOf(e)) {
    if (depth++ > LIMITS.hierarchyDepth) {
      throw new Error(
        `ChildOf on entity ${entity}: its ancestors form a cycle or number over ${LIMITS.hierarchyDepth}.`,
      )
    }
    if (!tablesOf(world).Transform.has(e)) continue
    const rotation = quat.normalize([], [t.qx[e], t.qy[e], t.qz[e], t.qw[e]])
    mat4.fromRotationTranslationScale(parentFromLocal, rotation, [t.x[e], t.y[e], t.z[e]], [t.sx[e], t.sy[e], t.sz[e]])
    mat4.multiply(worldFromLocal, parentFromLocal, worldFromLocal)
  }
  return worldFromLocal as number[]
}
