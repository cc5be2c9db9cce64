import { grown } from '../../../src/base/grow.ts'

/** A segment is cut until no piece turns by more than about this many radians. */
const GREATEST_TURN = 0.2
/** The cosine of the sharpest turn that is rounded. A sharper one is taken for a bounce. */
const SHARPEST = -0.1

/** Rounds a path that was sampled once a frame, as that of a sword's tip is, with a cubic Hermite spline through its points. */
export class Smoother {
  /** x, y, z and the time of each. */
  points = new Float64Array(0)
  count = 0

  /** Unit vectors: the chord of the segment in hand, and the curve's directions at its start and at its end. */
  private readonly axes = new Float64Array(9)

  smooth(path: Float64Array, count: number): void {
    const { axes } = this
    this.count = 0
    for (let p = 0; p + 1 < count; p++) {
      let squared = 0
      for (let i = 0; i < 3; i++) squared += (path[4 * p + 4 + i] - path[4 * p + i]) ** 2
      const length = Math.sqrt(squared)
      for (let i = 0; i < 3; i++) axes[i] = (path[4 * p + 4 + i] - path[4 * p + i]) / (length || 1)
      this.lean(3, path, p > 0 ? p - 1 : p)
      this.lean(6, path, p + 2 < count ? p + 1 : p)
      let bend = 0
      for (let i = 0; i < 6; i++) bend += (axes[3 + i] - axes[i % 3]) ** 2
      const pieces = length > 0 ? Math.ceil(Math.sqrt(2 * bend) / GREATEST_TURN) || 1 : 1
      const points = (this.points = grown(this.points, 4 * (this.count + pieces + 1)))
      for (let piece = 0; piece < pieces; piece++, this.count++) {
        const t = piece / pieces
        for (let i = 0; i < 4; i++) {
          const bulge = i < 3 ? (1 - t) * (axes[3 + i] - axes[i]) - t * (axes[6 + i] - axes[i]) : 0
          const straight = path[4 * p + i] + t * (path[4 * p + 4 + i] - path[4 * p + i])
          points[4 * this.count + i] = straight + length * t * (1 - t) * bulge
        }
      }
    }
    for (let i = 0; i < 4; i++) this.points[4 * this.count + i] = path[4 * count - 4 + i]
    this.count++
  }

  /** Writes the direction halfway between the chord in hand and that of the segment from point `p`. */
  private lean(at: number, path: Float64Array, p: number): void {
    const { axes } = this
    let squared = 0
    let along = 0
    for (let i = 0; i < 3; i++) {
      axes[at + i] = path[4 * p + 4 + i] - path[4 * p + i]
      squared += axes[at + i] * axes[at + i]
      along += axes[at + i] * axes[i]
    }
    const length = Math.sqrt(squared)
    const rounded = length > 0 && along > SHARPEST * length
    for (let i = 0; i < 3; i++) {
      axes[at + i] = rounded ? (axes[i] + axes[at + i] / length) / Math.sqrt(2 + (2 * along) / length) : axes[i]
    }
  }
}
