import { LIMITS } from '../../src/base/limits.ts'
import type { Stage } from './player.ts'

/**
 * Takes a sphere, `(x, y, z, radius)`, from an entity's space to the world's, as the Transforms stand now. The frame's
 * own matrices are not ready yet. With `moves` false it is a direction.
 */
export function toWorld(stage: Stage, entity: number, sphere: Float64Array, moves = true): void {
  const { Transform } = stage.tables
  const t = Transform.store
  for (let e = entity, depth = 0; e > 0 && depth <= LIMITS.hierarchyDepth; e = stage.family.parentOf(e), depth++) {
    if (!Transform.has(e)) continue
    // prettier-ignore
    const x = sphere[0] * t.sx[e], y = sphere[1] * t.sy[e], z = sphere[2] * t.sz[e], qx = t.qx[e], qy = t.qy[e], qz = t.qz[e], qw = t.qw[e]
    const k = 2 / (qx * qx + qy * qy + qz * qz + qw * qw)
    // prettier-ignore
    const u = k * (qy * z - qz * y), v = k * (qz * x - qx * z), w = k * (qx * y - qy * x)
    sphere[0] = x + qw * u + qy * w - qz * v + (moves ? t.x[e] : 0)
    sphere[1] = y + qw * v + qz * u - qx * w + (moves ? t.y[e] : 0)
    sphere[2] = z + qw * w + qx * v - qy * u + (moves ? t.z[e] : 0)
    sphere[3] *= Math.max(Math.abs(t.sx[e]), Math.abs(t.sy[e]), Math.abs(t.sz[e]))
  }
}
