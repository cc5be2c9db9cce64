import type { CameraState } from '../../src/view/camera-state.ts'
import { GRID, MOST_DECALS } from './layout.ts'

type Volume = Pick<CameraState, 'near' | 'far' | 'focus' | 'halfWidthAt' | 'halfHeightAt'>

/** Cuts the volume that holds all of a camera's views into cells, and lists in each the decals that may reach it. */
export class DecalGrid {
  /** To be filled in. Per decal, a box in the centre view: x, y and depth, then the half sizes. */
  readonly boxes = new Float64Array(6 * MOST_DECALS)
  /** Cells across, up and in depth. */
  readonly size = Float32Array.from(GRID)
  /** The depth at which the first slice begins, and how far the slices reach from there. They thicken with depth. */
  readonly span = new Float32Array(2)

  /** Per decal, where it begins and ends along each axis of the grid, from 0 to 1; and the same in cells. */
  private readonly extents = new Float32Array(6 * MOST_DECALS)
  private readonly ranges = new Uint8Array(6 * MOST_DECALS)
  private readonly cursors = new Uint32Array(GRID[0] * GRID[1] * GRID[2])

  /**
   * Writes the cells at the start of `table`, and their lists from the float `listsAt`, in the decals' order. A cell is
   * the texel at which its list starts, as ⌊texel / 256⌋ and texel % 256, and the list's length. Returns where the lists end.
   */
  build(count: number, camera: Volume, table: Float32Array, listsAt: number): number {
    const { size, cursors } = this
    this.measure(count, camera)
    size.set(GRID)
    // Each list begins at a whole texel, which may waste three floats.
    while (this.findRanges(count) + 3 * cursors.length > table.length - listsAt) {
      for (let i = 0; i < 3; i++) size[i] = Math.ceil(size[i] / 2)
    }
    cursors.fill(0)
    this.visit(count, null)
    let end = listsAt
    for (let cell = 0; cell < size[0] * size[1] * size[2]; cell++) {
      const length = (table[4 * cell + 2] = cursors[cell])
      table[4 * cell] = length > 0 ? end >> 10 : 0
      table[4 * cell + 1] = length > 0 ? (end >> 2) & 255 : 0
      cursors[cell] = end
      end += (length + 3) & ~3
    }
    this.visit(count, table)
    return end
  }

  private measure(count: number, camera: Volume): void {
    const { boxes, extents, span } = this
    let nearest = camera.far
    let farthest = camera.near
    for (let at = 0; at < 6 * count; at += 6) {
      nearest = Math.min(nearest, boxes[at + 2] - boxes[at + 5])
      farthest = Math.max(farthest, boxes[at + 2] + boxes[at + 5])
    }
    span[0] = Math.max(nearest, camera.near)
    span[1] = Math.max(Math.min(farthest, camera.far) - span[0], 1e-6)
    for (let at = 0; at < 6 * count; at += 6) {
      const front = Math.max(boxes[at + 2] - boxes[at + 5], span[0])
      const back = Math.max(boxes[at + 2] + boxes[at + 5], front)
      const waist = camera.halfWidthAt(Math.min(Math.max(camera.focus, front), back))
      for (let axis = 0; axis < 2; axis++) {
        const atFront = axis === 0 ? camera.halfWidthAt(front) : camera.halfHeightAt(front)
        const atBack = axis === 0 ? camera.halfWidthAt(back) : camera.halfHeightAt(back)
        const least = axis === 0 ? Math.min(atFront, waist) : atFront
        const most = Math.max(atFront, atBack)
        const low = boxes[at + axis] - boxes[at + 3 + axis]
        const high = boxes[at + axis] + boxes[at + 3 + axis]
        extents[at + axis] = 0.5 + (0.5 * low) / (low < 0 ? least : most)
        extents[at + 3 + axis] = 0.5 + (0.5 * high) / (high > 0 ? least : most)
      }
      extents[at + 2] = Math.sqrt((front - span[0]) / span[1])
      extents[at + 5] = Math.sqrt((back - span[0]) / span[1])
    }
  }

  /** Returns how many entries the lists will have. */
  private findRanges(count: number): number {
    const { extents, ranges, size } = this
    let entries = 0
    for (let at = 0; at < 6 * count; at += 6) {
      for (let i = 0; i < 6; i++) ranges[at + i] = Math.min(Math.max(extents[at + i], 0), 0.9999) * size[i % 3]
      entries +=
        (ranges[at + 3] - ranges[at] + 1) *
        (ranges[at + 4] - ranges[at + 1] + 1) *
        (ranges[at + 5] - ranges[at + 2] + 1)
    }
    return entries
  }

  /** Advances the cursor of each cell that a decal reaches, and with a table writes the decal there. */
  private visit(count: number, table: Float32Array | null): void {
    const { ranges, cursors, size } = this
    for (let decal = 0, at = 0; decal < count; decal++, at += 6) {
      for (let z = ranges[at + 2]; z <= ranges[at + 5]; z++) {
        for (let y = ranges[at + 1]; y <= ranges[at + 4]; y++) {
          const row = ((z * size[1] + y) * size[0]) | 0
          for (let cell = row + ranges[at]; cell <= row + ranges[at + 3]; cell++) {
            if (table) table[cursors[cell]] = decal
            cursors[cell]++
          }
        }
      }
    }
  }
}
