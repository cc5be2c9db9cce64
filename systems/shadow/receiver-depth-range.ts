import type { CameraState } from '../../src/view/camera-state.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { INSTANCE, type Instances } from '../../src/scene/instances.ts'

/** The depths at which a camera sees meshes. */
export class ReceiverDepthRange {
  /** Of the receivers in view now. With none, `nearest` is the greater. */
  nearest = 0
  farthest = 0
  /** Metres that the highest ray falls per metre of depth, or 0 if the camera sees the horizon. */
  descent = 0

  /** The depths being narrowed to where the camera's volume meets a box. */
  private from = 0
  private to = 0
  /** The views' half width and half height at depth 0, and what each gains per metre. */
  private readonly opening = new Float64Array(4)

  measure({ camera, opaque, blended, refracting, fading, translucent, instances }: Frame): void {
    const { near, far, orthographic, center } = camera
    const { opening } = this
    opening[2] = (camera.halfWidthAt(far) - camera.halfWidthAt(near)) / (far - near)
    opening[3] = orthographic ? 0 : camera.halfHeight
    opening[0] = camera.halfWidthAt(near) - near * opening[2]
    opening[1] = orthographic ? camera.halfHeight : 0

    this.nearest = Infinity
    this.farthest = -Infinity
    this.include(camera, opaque.slots, opaque.count, instances)
    this.include(camera, blended.unsorted, blended.unsortedCount, instances)
    this.include(camera, refracting.unsorted, refracting.unsortedCount, instances)
    this.include(camera, fading.unsorted, fading.unsortedCount, instances)
    for (let i = 0; i < translucent.receiverCount; i++) this.includeBox(camera, translucent.receiverBoxes, 6 * i)

    const m = center.worldFromView
    this.descent = Math.max(m[9] - Math.abs(m[1]) * opening[2] - Math.abs(m[5]) * opening[3], 0)
  }

  private include(camera: CameraState, slots: Uint32Array, count: number, { boxes, flags }: Instances): void {
    for (let i = 0; i < count; i++)
      if (flags[slots[i]] & INSTANCE.RECEIVES) this.includeBox(camera, boxes, 6 * slots[i])
  }

  private includeBox(camera: CameraState, boxes: Float64Array, at: number): void {
    const { worldFromView: m, origin } = camera.center
    let centre = 0
    let half = 0
    for (let axis = 0; axis < 3; axis++) {
      centre -= m[8 + axis] * (boxes[at + axis] - origin[axis])
      half += Math.abs(m[8 + axis]) * boxes[at + 3 + axis]
    }
    if (centre - half >= this.nearest && centre + half <= this.farthest) return
    this.from = Math.max(centre - half, camera.near)
    this.to = Math.min(centre + half, camera.far)
    for (let axis = 0; axis < 3; axis++) this.narrow(camera, boxes, at, axis)
    // A flat box that faces the camera has one depth, give or take rounding.
    if (this.from > this.to + 1e-9 * camera.far) return
    this.nearest = Math.min(this.nearest, this.from, this.to)
    this.farthest = Math.max(this.farthest, this.from, this.to)
  }

  /** Keeps the depths at which the volume's cross-section overlaps the box along one world axis. */
  private narrow({ center }: CameraState, boxes: Float64Array, at: number, axis: number): void {
    const { opening } = this
    const m = center.worldFromView
    const right = Math.abs(m[axis])
    const up = Math.abs(m[4 + axis])
    for (let side = -1; side <= 1; side += 2) {
      const overlap =
        boxes[at + 3 + axis] + right * opening[0] + up * opening[1] + side * (boxes[at + axis] - center.origin[axis])
      const gain = right * opening[2] + up * opening[3] + side * m[8 + axis]
      if (gain > 1e-9) this.from = Math.max(this.from, -overlap / gain)
      else if (gain < -1e-9) this.to = Math.min(this.to, -overlap / gain)
    }
  }
}
