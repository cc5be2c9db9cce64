import { LIMITS } from '../../src/base/limits.ts'
import type { DepthPictures } from '../../src/assets/multiview/depth-pictures.ts'
import { Rig } from './rig.ts'

/** What is settled for the camera being drawn, before any of its views is. */
export class Plan {
  readonly rig = new Rig()
  /** The views that are drawn, from left to right. */
  readonly drawn: number[] = []
  /** A reference's size, and the pixels that it has to the left of its view. */
  width = 1
  height = 1
  margin = 0
  /** The slope of each view. The first `viewCount` are in use. */
  readonly viewSlopes = new Float64Array(LIMITS.views)
  viewCount = 0
  /** Set if the views are made from these, and not from the scene. */
  pictures: DepthPictures | null = null
  /** Whether a view needs nothing after synthesis. References are then kept as display bytes, and views go straight to their tiles. */
  direct = false
  /** Whether something after synthesis reads a view's depth. */
  needsDepth = false
  /** The parallax at the near plane and at the far one, and that of the pixels where nothing is drawn. */
  readonly parallaxes = new Float32Array(3)

  /** The slopes of the references or pictures, rising. The first `sourceCount` are in use. */
  readonly slopes = new Float64Array(LIMITS.views)
  sourceCount = 0
  /** Whether only every other reference, and the last, is used in this frame. */
  thinned = false

  get usedCount(): number {
    return this.thinned ? (this.sourceCount >> 1) + 1 : this.sourceCount
  }

  uses(source: number): boolean {
    return !this.thinned || source % 2 === 0 || source === this.sourceCount - 1
  }

  /** The layer of the reference that is in use at a view, or −1. */
  layerOf(view: number): number {
    const layer = this.drawn.indexOf(view)
    return this.uses(layer) ? layer : -1
  }

  /** The next source in use, to the left for a `step` of −1 and to the right for 1. It may lie beyond the ends. */
  beside(source: number, step: number): number {
    const next = source + step
    return next >= 0 && next < this.sourceCount && !this.uses(next) ? next + step : next
  }

  /** Writes the view halfway across each gap between references that holds any, and returns how many. */
  middles(out: number[]): number {
    const { drawn } = this
    let count = 0
    for (let left = 0, right = this.beside(0, 1); right < this.sourceCount; left = right, right = this.beside(left, 1))
      if (drawn[right] - drawn[left] > 1) out[count++] = (drawn[left] + drawn[right]) >> 1
    return count
  }

  /** Outside pictures with a disparity bring their own scale, in which the row of views is one unit long. */
  slopeAt(position: number): number {
    return this.pictures && !this.pictures.distance ? position - 0.5 : this.rig.slopeAt(position)
  }

  /** The least and the greatest shift to a view from a source that is one of the two around it. */
  shiftsOf(source: number, out: Float32Array): void {
    const { slopes } = this
    const left = this.beside(source, -1)
    const right = this.beside(source, 1)
    out[0] = Math.min(0, (left >= 0 ? slopes[left] : this.viewSlopes[0]) - slopes[source])
    out[1] = Math.max(
      0,
      (right < this.sourceCount ? slopes[right] : this.viewSlopes[this.viewCount - 1]) - slopes[source],
    )
  }

  /**
   * Picks the sources of the view at `slope`, and returns how many, at most 4. The nearest comes first, then the one
   * across the view from it, if there is one, then the next nearest. A view at a source has only that one.
   */
  pickSources(slope: number, layers: Float32Array, shifts: Float32Array): number {
    const { slopes, sourceCount } = this
    let right = 0
    while (right < sourceCount && slopes[right] < slope) right = this.beside(right, 1)
    let left = this.beside(right, -1)
    let count = 0
    while (count < 4 && (left >= 0 || right < sourceCount)) {
      const nearer = right === sourceCount || (left >= 0 && slope - slopes[left] <= slopes[right] - slope)
      const across = count === 1 && left >= 0 && right < sourceCount
      const source = (across ? shifts[0] < 0 : nearer) ? left : right
      if (source === left) left = this.beside(left, -1)
      else right = this.beside(right, 1)
      layers[count] = source
      shifts[count] = Math.abs(slope - slopes[source]) < 1e-9 ? 0 : slope - slopes[source]
      if (shifts[count++] === 0) break
    }
    return count
  }
}
