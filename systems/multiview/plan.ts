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

  /** Outside pictures with a disparity bring their own scale, in which the row of views is one unit long. */
  slopeAt(position: number): number {
    return this.pictures && !this.pictures.distance ? position - 0.5 : this.rig.slopeAt(position)
  }

  /** The least and the greatest shift to a view from a source that is one of the two around it. */
  shiftsOf(source: number, out: Float32Array): void {
    const { slopes } = this
    out[0] = Math.min(0, (source > 0 ? slopes[source - 1] : this.viewSlopes[0]) - slopes[source])
    out[1] = Math.max(
      0,
      (source + 1 < this.sourceCount ? slopes[source + 1] : this.viewSlopes[this.viewCount - 1]) - slopes[source],
    )
  }

  /**
   * Picks the sources of the view at `slope`, and returns how many, at most 4. The nearest comes first, then the one
   * across the view from it, if there is one, then the next nearest. A view at a source has only that one.
   */
  pickSources(slope: number, layers: Float32Array, shifts: Float32Array): number {
    const { slopes, sourceCount } = this
    let right = 0
    while (right < sourceCount && slopes[right] < slope) right++
    let left = right - 1
    let count = 0
    while (count < 4 && (left >= 0 || right < sourceCount)) {
      const nearer = right === sourceCount || (left >= 0 && slope - slopes[left] <= slopes[right] - slope)
      const across = count === 1 && left >= 0 && right < sourceCount
      const source = (across ? shifts[0] < 0 : nearer) ? left-- : right++
      layers[count] = source
      shifts[count] = Math.abs(slope - slopes[source]) < 1e-9 ? 0 : slope - slopes[source]
      if (shifts[count++] === 0) break
    }
    return count
  }
}
