/** A convex volume: planes `a·x + b·y + c·z + d ≥ 0`, in absolute world coordinates. */
export class Frustum {
  /** Left, right, bottom, top, far, near. So a `count` of 5 reaches back without end, as a light's casters need. */
  readonly planes = new Float64Array(24)
  count = 6

  /** `clipFromWorld` is relative to `origin`, as a `View`'s is. */
  setFromMatrix(clipFromWorld: ArrayLike<number>, origin: ArrayLike<number>): void {
    for (let plane = 0; plane < 6; plane++) {
      const row = plane >> 1
      const sign = (plane & 1) === (row === 2 ? 1 : 0) ? 1 : -1
      for (let i = 0; i < 4; i++)
        this.planes[4 * plane + i] = clipFromWorld[4 * i + 3] + sign * clipFromWorld[4 * i + row]
      this.anchor(plane, origin)
    }
  }

  /** Makes a plane that was written relative to `origin` absolute, and its normal of unit length. */
  anchor(plane: number, origin: ArrayLike<number>): void {
    const p = this.planes
    const at = 4 * plane
    p[at + 3] -= p[at] * origin[0] + p[at + 1] * origin[1] + p[at + 2] * origin[2]
    const length = Math.sqrt(p[at] * p[at] + p[at + 1] * p[at + 1] + p[at + 2] * p[at + 2]) || 1
    for (let i = 0; i < 4; i++) p[at + i] /= length
  }

  /** Whether a box may reach inside. It is six numbers from `boxes[at]`: its centre, then its half sizes. */
  touchesBox(boxes: Float64Array, at: number): boolean {
    const p = this.planes
    for (let i = 0; i < 4 * this.count; i += 4) {
      const distance = p[i] * boxes[at] + p[i + 1] * boxes[at + 1] + p[i + 2] * boxes[at + 2] + p[i + 3]
      if (distance >= 0) continue
      const reach =
        Math.abs(p[i]) * boxes[at + 3] + Math.abs(p[i + 1]) * boxes[at + 4] + Math.abs(p[i + 2]) * boxes[at + 5]
      if (distance + reach < 0) return false
    }
    return true
  }
}
