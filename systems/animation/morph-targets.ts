import type { Geometry } from '../../src/assets/geometry.ts'
import type { TexelTable } from './texel-table.ts'

/** Where one geometry's morph targets lie: target after target, and within each, vertex after vertex. Its extra joints follow. */
export interface Shelf {
  readonly geometry: Geometry
  readonly revision: number
  readonly first: number
  /** Texels per vertex: the offset of its position, then those of its normal and tangent if any target has them. */
  readonly stride: number
  /** Texels per target. */
  readonly targetSize: number
  /**
   * 0 if no vertex has over four joints. Otherwise the first texel of the others, which hold two `(joint, weight)` each.
   * The texel before it holds how many texels a vertex takes.
   */
  readonly extras: number
  /** Whether the targets are there. They are not if the table had no room for them. */
  readonly stored: boolean
  used: boolean
}

/** The morph targets of all geometries in use, in one table, so that no draw has to bind its own. */
export class MorphTargets {
  private readonly byGeometry = new Map<Geometry, Shelf>()
  private readonly shelves: Shelf[] = []
  private end = 0

  constructor(readonly table: TexelTable) {}

  /** Drops the first geometry that the last frame did not ask for, and those after it, which then move up. */
  beginFrame(): void {
    const { shelves } = this
    let kept = 0
    for (; kept < shelves.length; kept++) {
      const shelf = shelves[kept]
      if (!shelf.used || shelf.revision !== shelf.geometry.revision) break
      shelf.used = false
    }
    this.dropFrom(kept)
  }

  shelfOf(geometry: Geometry): Shelf {
    const shelf = this.byGeometry.get(geometry) ?? this.add(geometry)
    shelf.used = true
    return shelf
  }

  endFrame(): void {
    let kept = this.shelves.length
    while (kept > 0 && !this.shelves[kept - 1].used) kept--
    this.dropFrom(kept)
    this.table.upload(this.end)
  }

  private dropFrom(index: number): void {
    if (index === this.shelves.length) return
    this.end = this.shelves[index].first
    for (const { geometry } of this.shelves.splice(index)) this.byGeometry.delete(geometry)
  }

  private add(geometry: Geometry): Shelf {
    const { table, end: first } = this
    const { morphTargets, revision, positions, extraJoints, extraWeights } = geometry
    const stride = morphTargets.some(({ tangents }) => tangents)
      ? 3
      : morphTargets.some(({ normals }) => normals)
        ? 2
        : 1
    const targetSize = (stride * positions.length) / 3
    const extras = extraJoints ? first + targetSize * morphTargets.length + 1 : 0
    const size = targetSize * morphTargets.length + (extraJoints ? 1 + extraJoints.length / 2 : 0)
    const shelf = {
      geometry,
      revision,
      first,
      stride,
      targetSize,
      extras,
      stored: first + size <= table.capacity,
      used: true,
    }
    this.shelves.push(shelf)
    this.byGeometry.set(geometry, shelf)
    if (!shelf.stored) return shelf

    this.end += size
    table.reserve(this.end)
    table.touch(first, size)
    const data = table.data.fill(0, 4 * first, 4 * this.end)
    morphTargets.forEach((target, index) =>
      [target.positions, target.normals, target.tangents].forEach((offsets, kind) => {
        const start = first + index * targetSize + kind
        for (let i = 0; offsets && i < offsets.length; i++) {
          data[4 * (start + stride * Math.floor(i / 3)) + (i % 3)] = offsets[i]
        }
      }),
    )
    if (extraJoints && extraWeights) {
      data[4 * (extras - 1)] = (3 * extraJoints.length) / positions.length / 2
      extraJoints.forEach((joint, i) => {
        data[4 * extras + 2 * i] = joint
        data[4 * extras + 2 * i + 1] = extraWeights[i]
      })
    }
    return shelf
  }
}
