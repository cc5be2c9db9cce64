/**
 * A projection in the form that the occlusion shaders use. Lengths are in occlusion radii, and distances are measured
 * ahead of the camera. The terms are combined here in doubles, because a far plane makes some of them nearly cancel.
 */
export class Lens {
  /** distance = ([0] × depth + [1]) / ([2] × depth + [3]), for a value of the depth buffer. */
  readonly distanceFromDepth = new Float32Array(4)
  /** The sideways run of a pixel's line of sight for each unit ahead: [0, 1] × pixel + [2, 3]. */
  readonly sightFromPixel = new Float32Array(4)
  /** A pixel's width and height: [0, 1] × ([2] × distance + [3]). */
  readonly footprint = new Float32Array(4)
  /** A pixel's height as a difference in depth: [0] × depth + [1]. */
  readonly depthPerPixel = new Float32Array(2)
  readonly lastPixel = new Float32Array(2)

  /** Takes any perspective or orthographic projection, off-axis and sheared ones too. */
  focus(clipFromView: ArrayLike<number>, width: number, height: number, radius: number): void {
    const m = clipFromView
    // Clip-space w is `grow × distance + m[15]`, and depth × w is `slope × distance + start`.
    const grow = -m[11]
    const slope = (grow - m[10]) / 2
    const start = (m[14] + m[15]) / 2
    this.distanceFromDepth[0] = -m[15] / radius
    this.distanceFromDepth[1] = start / radius
    this.distanceFromDepth[2] = grow
    this.distanceFromDepth[3] = -slope

    for (let axis = 0; axis < 2; axis++) {
      const pixels = axis === 0 ? width : height
      const zoom = m[5 * axis]
      this.footprint[axis] = 2 / (pixels * zoom)
      this.sightFromPixel[axis] = (2 * grow) / (pixels * zoom)
      this.sightFromPixel[2 + axis] = (grow * (1 / pixels - 1) + m[8 + axis]) / zoom
      this.lastPixel[axis] = pixels - 1
    }
    this.footprint[2] = grow
    this.footprint[3] = m[15] / radius
    this.depthPerPixel[0] = -grow * this.footprint[1]
    this.depthPerPixel[1] = slope * this.footprint[1]
  }
}
