import { grown } from '../../../src/base/grow.ts'

/** A point is kept once the entity is this many metres from the last, or once this share of the lifetime has passed. */
const SPACING = 0.02
const LONGEST_WAIT = 1 / 16

/** Where an entity has been. */
export class Path {
  /** x, y, z and the time, oldest first. The last point follows the entity until it is far enough on to be kept. */
  points = new Float64Array(0)
  count = 0
  time = 0
  /** Set it before `advance`. */
  lifetime = 0

  constructor(readonly addedAt: number) {}

  /** Moves on by `dt`, to the entity's place in `matrices`. The oldest point is cut back to exactly the lifetime. */
  advance(frame: { readonly dt: number }, matrices: Float64Array, entity: number): void {
    this.time += Math.max(frame.dt, 0)
    if (this.count < 2 || this.keepsHead()) this.count++
    const points = (this.points = grown(this.points, 4 * this.count))
    for (let i = 0; i < 3; i++) points[4 * this.count - 4 + i] = matrices[12 * entity + 4 * i + 3]
    points[4 * this.count - 1] = this.time

    const oldest = this.time - this.lifetime
    let expired = 0
    while (expired < this.count - 1 && points[4 * expired + 7] <= oldest) expired++
    points.copyWithin(0, 4 * expired, 4 * this.count)
    this.count -= expired
    if (this.count < 2 || points[3] >= oldest) return
    const share = (oldest - points[3]) / (points[7] - points[3])
    for (let i = 0; i < 4; i++) points[i] += share * (points[4 + i] - points[i])
  }

  private keepsHead(): boolean {
    const { points } = this
    const head = 4 * (this.count - 1)
    let squared = 0
    for (let i = 0; i < 3; i++) squared += (points[head + i] - points[head - 4 + i]) ** 2
    const waited = points[head + 3] - points[head - 1]
    return waited > 0 && (squared >= SPACING * SPACING || waited >= LONGEST_WAIT * this.lifetime)
  }
}
