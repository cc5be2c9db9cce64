import type { Geometry } from '../../src/assets/geometry.ts'
import type { TexelTable } from './texel-table.ts'

/** Where one geometry's morph targets lie: target after target, and within each, vertex after vertex. */
export interface Shelf {
  readonly geometry: Geometry
  readonly revision: number
  readonly first: number
  /** Texels per vertex: the offset of its position, then that of its normal if any target has normals. */
  readonly stride: number
  /** Texels per target. */
  readonly targetSize: number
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
    const { morphTargets, revision, positions } = geometry
    const stride = morphTargets.some(({ normals }) => normals) ? 2 : 1
    const targetSize = (stride * positions.length) / 3
    const size = targetSize * morphTargets.length
    const shelf = { geometry, revision, first, stride, targetSize, stored: first + size <= table.capacity, used: true }
    this.shelves.push(shelf)
    this.byGeometry.set(geometry, shelf)
    if (!shelf.stored) return shelf

    this.end += size
    table.reserve(this.end)
    table.touch(first, size)
    const data = table.data.fill(0, 4 * first, 4 * this.end)
    morphTargets.forEach((target, index) =>
      [target.positions, target.normals].forEach((offsets, kind) => {
        const start = first + index * targetSize + kind
        for (let i = 0; offsets && i < offsets.length; i++) {
          data[4 * (start + stride * Math.floor(i / 3)) + (i % 3)] = offsets[i]
        }
      }),
    )
    return shelf
  }
}
