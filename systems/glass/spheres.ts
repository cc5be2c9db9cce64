import { grown } from '../../src/base/grow.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import type { Batch, GeometryRecord } from '../../src/scene/batches.ts'
import type { Instances } from '../../src/scene/instances.ts'

/** Bounding spheres about the centres of meshes' boxes. On the screen, a round thing's box is far wider than it is. */
export class Spheres {
  private radii = new Float64Array(0)
  private readonly known = new WeakMap<GeometryRecord, { revision: number; radius: number }>()

  /** The radius of each of `slots`, in their order. It is infinite where the vertices move. */
  radiiOf(slots: Uint32Array, count: number, { batches, placements: { data: m } }: Instances): Float64Array {
    const radii = (this.radii = grown(this.radii, count))
    for (let i = 0; i < count; i++) {
      const { geometry, material, deformed } = batches[slots[i]] as Batch
      let scale = 0
      for (let at = 16 * slots[i], end = at + 3; at < end; at++) {
        scale = Math.max(scale, m[at] ** 2 + m[at + 4] ** 2 + m[at + 8] ** 2)
      }
      const moves = deformed || (material.features & MATERIAL.DISPLACED) !== 0
      radii[i] = moves || count === 1 ? Infinity : this.radiusOf(geometry) * Math.sqrt(scale)
    }
    return radii
  }

  private radiusOf(record: GeometryRecord): number {
    let entry = this.known.get(record)
    if (!entry) this.known.set(record, (entry = { revision: -1, radius: 0 }))
    if (entry.revision === record.revision) return entry.radius
    const { box, geometry } = record
    const { positions: p } = geometry
    let most = 0
    for (let i = 0; i < p.length; i += 3) {
      most = Math.max(most, (p[i] - box[0]) ** 2 + (p[i + 1] - box[1]) ** 2 + (p[i + 2] - box[2]) ** 2)
    }
    entry.revision = record.revision
    return (entry.radius = Math.sqrt(most))
  }
}
