import type { CameraState } from '../../src/view/camera-state.ts'
import { ITEM, PIXEL_MARGIN, type Items } from './items.ts'

const COLUMNS = 48
const ROWS = 27
const CELLS = COLUMNS * ROWS
/** A row of views is cut into at most this many slices, and fewer if there would be more than so many tests. */
const MOST_SLICES = 8
const MOST_TESTS = 2000
/** Pixels by which a line's smooth edge, or a dot that is widened, reaches beyond its box. */
const SOFT_EDGE = 1.25

/**
 * Sorts items into batches, each of one kind, so that two keep their order wherever it shows: where they may overlap in
 * some view, unless both only add light. A coarse grid over the picture holds the last batch that touches each cell.
 * A multiview camera has a grid for each slice of its row of views.
 */
export class OverlapGrid {
  /** The last batch of any item, and of any that covers what is behind it. */
  private readonly touched = new Uint32Array(MOST_SLICES * CELLS)
  private readonly covered = new Uint32Array(MOST_SLICES * CELLS)
  private slices = 1
  /** The item in hand, in the centre view: its least x, y and depth, and then its greatest. */
  private readonly box = new Float64Array(6)
  /** For each slice: the item's first column and row, and then the ends of those. */
  private readonly spans = new Int32Array(4 * MOST_SLICES)

  begin(camera: CameraState, itemCount: number): void {
    this.slices = camera.spread > 0 ? Math.min(MOST_SLICES, Math.ceil(MOST_TESTS / itemCount)) : 1
    this.touched.fill(0, 0, this.slices * CELLS)
    this.covered.fill(0, 0, this.slices * CELLS)
  }

  /** The first batch that the item can join, given those before it. Batch b is of the kind b % `kinds`. */
  add(camera: CameraState, items: Items, item: number, kind: number, kinds: number): number {
    const { touched, covered, spans } = this
    const adds = items.traits[item] & ITEM.ADDS
    const under = adds ? covered : touched
    this.measure(camera, items, item)
    let batch = 0
    for (let slice = 0, at = 0; slice < this.slices; slice++, at += 4) {
      this.project(camera, slice, items.traits[item])
      for (let row = slice * ROWS + spans[at + 1]; row < slice * ROWS + spans[at + 3]; row++) {
        for (let i = row * COLUMNS + spans[at]; i < row * COLUMNS + spans[at + 2]; i++)
          batch = Math.max(batch, under[i])
      }
    }
    batch += (kind + kinds - (batch % kinds)) % kinds
    for (let slice = 0, at = 0; slice < this.slices; slice++, at += 4) {
      for (let row = slice * ROWS + spans[at + 1]; row < slice * ROWS + spans[at + 3]; row++) {
        for (let i = row * COLUMNS + spans[at]; i < row * COLUMNS + spans[at + 2]; i++) {
          touched[i] = Math.max(touched[i], batch)
          if (!adds) covered[i] = batch
        }
      }
    }
    return batch
  }

  private measure({ center }: CameraState, { boxes, spans, traits }: Items, item: number): void {
    const { viewFromWorld: m, origin } = center
    for (let axis = 0; axis < 3; axis++) {
      let middle = m[12 + axis]
      let half = 0
      for (let i = 0; i < 3; i++) {
        middle += m[4 * i + axis] * (boxes[6 * item + i] - origin[i])
        half += Math.abs(m[4 * i + axis]) * boxes[6 * item + 3 + i]
      }
      if (traits[item] & ITEM.FLAT) half = axis < 2 ? spans[2 * item + axis] : 0
      this.box[axis] = (axis === 2 ? -middle : middle) - half
      this.box[3 + axis] = this.box[axis] + 2 * half
    }
  }

  private project(camera: CameraState, slice: number, traits: number): void {
    const { box } = this
    const margin = traits & ITEM.FLAT ? 0 : traits & ITEM.IN_PIXELS ? PIXEL_MARGIN : SOFT_EDGE
    // A view of slope s shows what the centre's would if everything were moved sideways by s · (depth − focus).
    const halfSlice = camera.spread / this.slices
    const slope = (2 * slice + 1) * halfSlice - camera.spread
    for (let side = 0; side < 4; side++) {
      const across = side % 2 === 0
      const sign = side < 2 ? -1 : 1
      let edge = traits & ITEM.UNBOUNDED ? 1 : -Infinity
      for (let end = 2; end < 6; end += 3) {
        const depth = Math.max(box[end], camera.near)
        const shift = across ? sign * slope * (depth - camera.focus) + halfSlice * Math.abs(depth - camera.focus) : 0
        const reach = (sign * box[side < 2 ? side : side + 1] + shift) / (camera.orthographic ? 1 : depth)
        edge = Math.max(edge, reach / (across ? camera.halfWidth : camera.halfHeight))
      }
      edge += (2 * margin) / (across ? camera.width : camera.height)
      const cells = across ? COLUMNS : ROWS
      const cell = Math.min(Math.max((0.5 + 0.5 * sign * edge) * cells, 0), cells - 1)
      this.spans[4 * slice + side] = side < 2 ? cell : cell + 1
    }
  }
}
