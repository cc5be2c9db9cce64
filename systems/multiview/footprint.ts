import type { Rect } from '../../src/gpu/rect.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import { Frustum } from '../../src/view/frustum.ts'
import type { View } from '../../src/view/view.ts'
import { pixelsPerUnit } from './rig.ts'

/**
 * The rectangle that some world boxes cover in each view of a rig. A point's column is linear in the view's slope, so the
 * sides are kept for three slopes, and a straight line between two of those is always on the safe side.
 */
export class Footprint {
  empty = true
  /** The least and the greatest parallax of the boxes. */
  readonly parallaxes = new Float64Array(2)

  private camera!: CameraState
  /** In pixels: the left side at the slopes −spread, 0 and spread; the right side at those; the bottom; the top. */
  private readonly sides = new Float64Array(8)
  private readonly own = new Float64Array(10)

  reset(camera: CameraState): void {
    this.camera = camera
    this.empty = true
    invert(this.sides)
    this.parallaxes[0] = Infinity
    this.parallaxes[1] = -Infinity
  }

  /** Makes it cover every view. */
  fill(): void {
    this.empty = false
    this.sides.fill(-1e9, 0, 3).fill(1e9, 3)
    this.sides[6] = this.parallaxes[0] = -1e9
    this.parallaxes[1] = 1e9
  }

  /** Adds the box at `boxes[at]`: its centre, then its half sizes. With a `radius`, it adds all that is as near to the box. */
  add(boxes: ArrayLike<number>, at: number, radius = 0): void {
    const { own, sides, parallaxes } = this
    const { width, height } = this.camera
    const behind = this.project(boxes, at, radius)
    if (behind === (radius > 0 ? 16 : 8)) return
    if (behind > 0 || Number.isNaN(own[0] + own[6])) return this.fill()
    // A reference may be wider than a view, by up to this much on each side.
    const border = width / 4 + 16
    const left = Math.min(own[0], own[1], own[2])
    const right = Math.max(own[3], own[4], own[5])
    if (right < -border || left > width + border || own[7] < -16 || own[6] > height + 16) return
    this.empty = false
    for (let i = 0; i < 8; i++) sides[i] = i < 3 || i === 6 ? Math.min(sides[i], own[i]) : Math.max(sides[i], own[i])
    parallaxes[0] = Math.min(parallaxes[0], own[8])
    parallaxes[1] = Math.max(parallaxes[1], own[9])
  }

  /**
   * Writes the rectangle, with `padding` pixels around it, for the view at `slope` that is `width` wide and starts `margin`
   * pixels further left. Returns false if it holds no pixel.
   */
  rectAt(slope: number, padding: number, margin: number, width: number, out: Rect): boolean {
    const { sides, camera } = this
    if (this.empty) return ((out.width = out.height = 0), false)
    const along = camera.spread > 0 ? Math.abs(slope) / camera.spread : 0
    const end = slope < 0 ? 0 : 2
    const left = sides[1] + along * (sides[end] - sides[1]) + margin
    const right = sides[4] + along * (sides[3 + end] - sides[4]) + margin
    out.x = Math.min(Math.max(Math.floor(left - padding), 0), width)
    out.y = Math.min(Math.max(Math.floor(sides[6] - padding), 0), camera.height)
    out.width = Math.max(Math.min(Math.ceil(right + padding), width) - out.x, 0)
    out.height = Math.max(Math.min(Math.ceil(sides[7] + padding), camera.height) - out.y, 0)
    return out.width > 0 && out.height > 0
  }

  /** Fills `own` from the box's corners, and returns how many of them are not in front of the camera. */
  private project(boxes: ArrayLike<number>, at: number, radius: number): number {
    const { own, camera } = this
    const { viewFromWorld: m, origin } = camera.center
    const { orthographic, focus, spread, width, height } = camera
    const across = pixelsPerUnit(camera)
    const up = height / (2 * camera.halfHeight)
    let behind = 0
    invert(own)
    own[8] = Infinity
    // A ball around a corner lies between two squares that face the camera.
    for (let corner = 0; corner < (radius > 0 ? 16 : 8); corner++) {
      const x = boxes[at] - origin[0] + (corner & 1 ? boxes[at + 3] : -boxes[at + 3])
      const y = boxes[at + 1] - origin[1] + (corner & 2 ? boxes[at + 4] : -boxes[at + 4])
      const z = boxes[at + 2] - origin[2] + (corner & 4 ? boxes[at + 5] : -boxes[at + 5])
      const depth = -(m[2] * x + m[6] * y + m[10] * z) + (corner & 8 ? radius : -radius)
      if (!orthographic && depth < 1e-6) behind++
      const scale = orthographic ? 1 : 1 / depth
      const column = width / 2 + across * scale * (m[0] * x + m[4] * y + m[8] * z)
      const row = height / 2 + up * scale * (m[1] * x + m[5] * y + m[9] * z)
      const parallax = across * scale * (focus - depth)
      const reach = radius * scale
      for (let i = 0; i < 3; i++) {
        own[i] = Math.min(own[i], column - across * reach - (i - 1) * spread * parallax)
        own[3 + i] = Math.max(own[3 + i], column + across * reach - (i - 1) * spread * parallax)
      }
      own[6] = Math.min(own[6], row - up * reach)
      own[7] = Math.max(own[7], row + up * reach)
      own[8] = Math.min(own[8], parallax)
      own[9] = Math.max(own[9], parallax)
    }
    return behind
  }
}

const cropped = new Frustum()
const croppedFromWorld = new Float64Array(16)

/** The frustum of a part of a view, given as the device's clip is. It is overwritten by the next call. */
export function cropFrustum({ clipFromWorld: m, origin }: View, clip: Float64Array): Frustum {
  croppedFromWorld.set(m)
  for (let axis = 0; axis < 2; axis++) {
    const share = Math.max(clip[2 + axis] - clip[axis], 1e-6)
    const middle = clip[axis] + clip[2 + axis] - 1
    for (let at = 0; at < 16; at += 4) croppedFromWorld[at + axis] = (m[at + axis] - middle * m[at + 3]) / share
  }
  cropped.setFromMatrix(croppedFromWorld, origin)
  return cropped
}

/** Turns the sides inside out, so that the first point sets them. */
function invert(sides: Float64Array): void {
  sides.fill(Infinity, 0, 3).fill(-Infinity, 3)
  sides[6] = Infinity
}
