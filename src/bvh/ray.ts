/**
 * A ray, and what it has hit. Keep one and aim it again, so that casting makes no garbage. Distances count lengths of
 * the direction, which need not be 1: a ray that is carried into a mesh's own space keeps its `near` and `far`.
 */
export class Ray {
  readonly origin = new Float64Array(3)
  readonly direction = new Float64Array(3)
  /** Only hits from `near` up to `far` count. */
  near = 0
  /** A search for the closest hit lowers this to the hit's distance. */
  far = Infinity
  /** The triangle's number in its mesh. */
  triangle = -1
  /** The weights of the triangle's second and third corners at the hit. */
  u = NaN
  v = NaN
  /** Whether the corners run counter-clockwise, seen from the origin. */
  front = false

  aim(origin: ArrayLike<number>, direction: ArrayLike<number>, far = Infinity): this {
    for (let axis = 0; axis < 3; axis++) {
      this.origin[axis] = origin[axis]
      this.direction[axis] = direction[axis]
    }
    this.near = 0
    this.far = far
    return this
  }
}
