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

  /** Drops from the first `count` of `indices` those whose box, the six numbers from `6 × index`, is outside. Returns how many stay. */
  keepTouching(boxes: Float64Array, indices: Uint32Array, count: number): number {
    // Most centres are inside every plane, and that test is quickest with the planes in variables.
    const p = this.planes
    // prettier-ignore
    const a0 = p[0], b0 = p[1], c0 = p[2], d0 = p[3], a1 = p[4], b1 = p[5], c1 = p[6], d1 = p[7],
      a2 = p[8], b2 = p[9], c2 = p[10], d2 = p[11], a3 = p[12], b3 = p[13], c3 = p[14], d3 = p[15],
      a4 = p[16], b4 = p[17], c4 = p[18], d4 = p[19], a5 = p[20], b5 = p[21], c5 = p[22], d5 = p[23]
    let kept = 0
    for (let i = 0; i < count; i++) {
      const index = indices[i]
      // prettier-ignore
      const x = boxes[6 * index], y = boxes[6 * index + 1], z = boxes[6 * index + 2]
      // prettier-ignore
      const inside =
        a0 * x + b0 * y + c0 * z + d0 >= 0 && a1 * x + b1 * y + c1 * z + d1 >= 0 && a2 * x + b2 * y + c2 * z + d2 >= 0 &&
        a3 * x + b3 * y + c3 * z + d3 >= 0 && a4 * x + b4 * y + c4 * z + d4 >= 0 && a5 * x + b5 * y + c5 * z + d5 >= 0
      if (inside || this.touchesBox(boxes, 6 * index)) indices[kept++] = index
    }
    return kept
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
