import { grown } from '../../src/base/grow.ts'
import type { View } from '../../src/view/view.ts'

/** The most times that one view is captured. Glass that is deeper than this does not show the glass behind it. */
export const MOST_CAPTURES = 4

const CELLS = 96

/**
 * Groups glass into layers, within which nothing overlaps on the screen. Each layer is drawn from one capture of the view,
 * so a shelf of fifty bottles, each with a potion inside, takes two captures and not a hundred.
 */
export class Peeling {
  /** After `arrange`: the slots in the order of drawing, and 1 where a layer or a run begins. */
  slots = new Uint32Array(0)
  breaks = new Uint8Array(0)
  /** Where in `slots` the view is captured. */
  readonly captures = new Uint32Array(MOST_CAPTURES)
  captureCount = 0

  /** Per entry, how many layers of its run lie in front of it. */
  private depths = new Uint8Array(0)
  /** Per cell of the screen, how many layers cover it so far. */
  private readonly covers = new Uint8Array(CELLS * CELLS)
  private readonly span = new Int32Array(4)

  /** `sorted` runs from far to near, and `radii` with it. With `anyColumn`, as for a row of views, whatever is level is taken to overlap. */
  arrange(
    sorted: Uint32Array,
    runs: Uint8Array,
    count: number,
    boxes: Float64Array,
    radii: Float64Array,
    view: View,
    anyColumn: boolean,
  ): void {
    const slots = (this.slots = grown(this.slots, count))
    const breaks = (this.breaks = grown(this.breaks, count))
    const depths = (this.depths = grown(this.depths, count))
    breaks.fill(0, 0, count)
    for (let first = 0, end = 0; first < count; first = end) {
      while (++end < count && runs[end] === 0);
      this.covers.fill(0)
      for (let i = end - 1; i >= first; i--)
        depths[i] = end - first > 1 ? this.cover(boxes, 6 * sorted[i], radii[i], view, anyColumn) : 0
      for (let depth = MOST_CAPTURES - 1, to = first; depth >= 0; depth--) {
        if (to < end) breaks[to] = 1
        for (let i = first; i < end; i++) if (depths[i] === depth) slots[to++] = sorted[i]
      }
    }
    // The first layer needs a capture. The others go to the nearest, which show the most.
    this.captureCount = 1
    for (let i = count - 1; i > 0 && this.captureCount < MOST_CAPTURES; i--) {
      if (breaks[i] === 1) this.captures[this.captureCount++] = i
    }
    for (let a = 1, b = this.captureCount - 1; a < b; a++, b--) {
      const later = this.captures[a]
      this.captures[a] = this.captures[b]
      this.captures[b] = later
    }
  }

  /** Adds a box behind those so far, and returns its layer. */
  private cover(boxes: Float64Array, at: number, radius: number, view: View, anyColumn: boolean): number {
    const { covers, span } = this
    this.project(boxes, at, radius, view, 0)
    this.project(boxes, at, radius, view, 1)
    const left = anyColumn ? 0 : span[0]
    const right = anyColumn ? 1 : span[1]
    let depth = 0
    for (let y = span[2]; y < span[3]; y++)
      for (let x = left; x < right; x++) depth = Math.max(depth, covers[y * CELLS + x])
    depth = Math.min(depth, MOST_CAPTURES - 1)
    for (let y = span[2]; y < span[3]; y++) covers.fill(depth + 1, y * CELLS + left, y * CELLS + right)
    return depth
  }

  /** Finds the cells that both a box and its sphere reach along one axis of the screen: all, if they reach behind the eye. */
  private project(
    boxes: Float64Array,
    at: number,
    radius: number,
    { clipFromWorld: m, origin }: View,
    axis: number,
  ): void {
    let low = Infinity
    let high = -Infinity
    for (let corner = 0; corner < 8; corner++) {
      let along = m[12 + axis]
      let w = m[15]
      for (let i = 0; i < 3; i++) {
        const value = boxes[at + i] - origin[i] + (corner & (1 << i) ? boxes[at + 3 + i] : -boxes[at + 3 + i])
        along += m[4 * i + axis] * value
        w += m[4 * i + 3] * value
      }
      low = Math.min(low, w > 0 ? along / w : -1)
      high = Math.max(high, w > 0 ? along / w : 1)
    }
    // The sphere touches the planes through the eye at the roots of a t² − 2 b t + c.
    let along = m[12 + axis]
    let w = m[15]
    let a = 0
    let b = 0
    let c = 0
    for (let i = 0; i < 3; i++) {
      along += m[4 * i + axis] * (boxes[at + i] - origin[i])
      w += m[4 * i + 3] * (boxes[at + i] - origin[i])
      a -= (radius * m[4 * i + 3]) ** 2
      b -= radius ** 2 * m[4 * i + 3] * m[4 * i + axis]
      c -= (radius * m[4 * i + axis]) ** 2
    }
    a += w * w
    b += w * along
    c += along * along
    if (w > 0 && a > 0) {
      const root = Math.sqrt(Math.max(b * b - a * c, 0))
      low = Math.max(low, (b - root) / a)
      high = Math.min(high, (b + root) / a)
    }
    this.span[2 * axis] = Math.max(Math.floor(((low + 1) * CELLS) / 2), 0)
    this.span[2 * axis + 1] = Math.min(Math.ceil(((high + 1) * CELLS) / 2), CELLS)
  }
}
