import { vec3 } from 'gl-matrix'
import type { CameraState } from '../../src/view/camera-state.ts'

/** More instances of one draw than this are sampled. */
const MOST_INSTANCES = 32

/**
 * The direction from which a material is seen: that of the middle of what it covers on screen. A mesh counts by the
 * area of its bounds within the picture, so the aim does not jump when one enters or leaves.
 */
export class Aim {
  private area = 0
  private x = 0
  private y = 0

  /** How far it is from the middle of the picture, for its size. */
  get remoteness(): number {
    return Math.hypot(this.x, this.y) / this.area ** 1.5
  }

  reset(): void {
    this.area = this.x = this.y = 0
  }

  /** Adds `count` instances, listed in `slots` from `first`. `boxes` holds the centre and half sizes of each slot. */
  add(camera: CameraState, boxes: Float64Array, slots: Uint32Array, first: number, count: number): void {
    const { viewFromWorld: m, origin } = camera.center
    const stride = Math.ceil(count / MOST_INSTANCES)
    for (let i = 0; i < count; i += stride) {
      const at = 6 * slots[first + i]
      const dx = boxes[at] - origin[0]
      const dy = boxes[at + 1] - origin[1]
      const dz = boxes[at + 2] - origin[2]
      const depth = camera.orthographic ? 1 : Math.max(-(m[2] * dx + m[6] * dy + m[10] * dz), 1e-6)
      const x = (m[0] * dx + m[4] * dy + m[8] * dz) / depth
      const y = (m[1] * dx + m[5] * dy + m[9] * dz) / depth
      const radius = Math.max(boxes[at + 3], boxes[at + 4], boxes[at + 5]) / depth
      const left = clamp(x - radius, camera.halfWidth)
      const right = clamp(x + radius, camera.halfWidth)
      const bottom = clamp(y - radius, camera.halfHeight)
      const top = clamp(y + radius, camera.halfHeight)
      const area = stride * (right - left) * (top - bottom) + 1e-12
      this.area += area
      this.x += (area * (left + right)) / 2
      this.y += (area * (bottom + top)) / 2
    }
  }

  /** Writes the unit vector towards the eye, in axes that are turned by `rotation` about +Y. */
  toEye(camera: CameraState, rotation: number, out: vec3): void {
    const m = camera.center.worldFromView
    const share = camera.orthographic ? 0 : -1 / this.area
    for (let i = 0; i < 3; i++) out[i] = share * (m[i] * this.x + m[4 + i] * this.y) + m[8 + i]
    const x = out[0]
    out[0] = Math.cos(rotation) * x - Math.sin(rotation) * out[2]
    out[2] = Math.sin(rotation) * x + Math.cos(rotation) * out[2]
    vec3.normalize(out, out)
  }
}

function clamp(value: number, reach: number): number {
  return Math.min(Math.max(value, -reach), reach)
}
