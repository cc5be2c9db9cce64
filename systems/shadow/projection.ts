import { mat4 } from 'gl-matrix'
import type { View } from '../../src/view/view.ts'

/** A filter's taps reach this many texels from a point. */
export const FILTER_BORDER = 2
/** A penumbra's radius is at most this share of a map's side. */
export const SOFT_BORDER = 1 / 16

/** The texels that a map keeps around what it must cover. */
export function borderOf(size: number, softness: number): number {
  return softness > 0 ? Math.max(FILTER_BORDER, Math.ceil(size * SOFT_BORDER)) : FILTER_BORDER
}

/** How one map sees the world. */
export class Projection {
  perspective = false
  /** In the world. A perspective map's light is here, and any map's axis runs through it. */
  readonly origin = new Float64Array(3)
  /** Three unit vectors: the map's x and y, and the direction that the light travels in. */
  readonly axes = new Float64Array(9)
  /** Metres, or tangents in perspective. */
  halfWidth = 0
  halfHeight = 0
  /** How far a perspective map's middle is off its axis. */
  centreX = 0
  centreY = 0
  /** Casters between these depths are drawn. */
  near = 0
  far = 0
  /** The range that texels store: metres, or their logarithm in perspective. What is nearer is stored as its start. */
  depthStart = 0
  depthSpan = 0

  /** Becomes a copy of `other`, and says whether that changed anything. */
  follow(other: Projection): boolean {
    let same =
      this.halfWidth === other.halfWidth &&
      this.halfHeight === other.halfHeight &&
      this.centreX === other.centreX &&
      this.centreY === other.centreY &&
      this.near === other.near &&
      this.far === other.far &&
      this.depthStart === other.depthStart &&
      this.depthSpan === other.depthSpan
    for (let i = 0; i < 9; i++) same &&= this.axes[i] === other.axes[i] && this.origin[i % 3] === other.origin[i % 3]
    if (same) return false
    this.perspective = other.perspective
    this.origin.set(other.origin)
    this.axes.set(other.axes)
    this.halfWidth = other.halfWidth
    this.halfHeight = other.halfHeight
    this.centreX = other.centreX
    this.centreY = other.centreY
    this.near = other.near
    this.far = other.far
    this.depthStart = other.depthStart
    this.depthSpan = other.depthSpan
    return true
  }

  writeTo(view: View): void {
    const { halfWidth: x, halfHeight: y, near, far } = this
    view.origin.set(this.origin)
    for (let i = 0; i < 9; i++) view.viewFromWorld[4 * (i % 3) + Math.floor(i / 3)] = (i < 6 ? 1 : -1) * this.axes[i]
    const left = (this.centreX - x) * near
    const bottom = (this.centreY - y) * near
    if (this.perspective)
      mat4.frustum(view.clipFromView, left, left + 2 * x * near, bottom, bottom + 2 * y * near, near, far)
    else mat4.ortho(view.clipFromView, -x, x, -y, y, near, far)
    view.update()
  }
}

/** Fills `axes` for light that travels along `direction`. The x is level, so that a low sun's map can be short in y. */
export function aimAxes(axes: Float64Array, direction: ArrayLike<number>): void {
  const level = Math.sqrt(direction[0] ** 2 + direction[2] ** 2)
  axes[0] = level > 1e-6 ? -direction[2] / level : 1
  axes[1] = 0
  axes[2] = level > 1e-6 ? direction[0] / level : 0
  axes[3] = -axes[2] * direction[1]
  axes[4] = axes[2] * direction[0] - axes[0] * direction[2]
  axes[5] = axes[0] * direction[1]
  axes.set(direction, 6)
}
