import { mat4, vec3 } from 'gl-matrix'
import type { CameraState } from './camera-state.ts'
import type { View } from './view.ts'

const corner = new Float64Array(3)
const shift = new Float64Array(3)
const centreFromClip = new Float64Array(16)
const back = new Float64Array(3)
const right = new Float64Array(3)
const up = new Float64Array(3)

/**
 * Makes given views a camera's own. Its centre view becomes a plain frustum that holds them all, which is what culling,
 * shadows and the light grid are fitted to, and they all take its origin.
 */
export function adoptViews(camera: CameraState, views: readonly View[]): void {
  const { center } = camera
  aimBetween(center, views)
  camera.orthographic = views[0].clipFromView[15] !== 0
  // Eyes that stand apart fit into one frustum only if it starts a little behind them.
  let apart = 0
  for (let i = 0; i < views.length; i++) apart = Math.max(apart, vec3.distance(eyeOf(views[i], corner), center.origin))
  if (!camera.orthographic) vec3.scaleAndAdd(center.origin, center.origin, back, apart * views[0].clipFromView[0])

  camera.halfWidth = camera.halfHeight = 0
  camera.near = Infinity
  camera.far = -Infinity
  for (let i = 0; i < views.length; i++) {
    const view = (camera.views[i] = views[i])
    vec3.subtract(shift, center.origin, view.origin)
    mat4.translate(view.viewFromWorld, view.viewFromWorld, shift)
    view.origin.set(center.origin)
    view.index = i
    view.update()
    widenTo(camera, view)
  }
  camera.viewCount = views.length
  camera.width = views[0].width
  camera.height = views[0].height
  camera.aspect = camera.halfWidth / camera.halfHeight
}

/** Puts `center` at the mean of the views' eyes, facing their mean direction. */
function aimBetween(center: View, views: readonly View[]): void {
  center.origin.fill(0)
  back.fill(0)
  up.fill(0)
  for (let i = 0; i < views.length; i++) {
    views[i].update()
    vec3.scaleAndAdd(center.origin, center.origin, eyeOf(views[i], corner), 1 / views.length)
    for (let axis = 0; axis < 3; axis++) {
      up[axis] += views[i].worldFromView[4 + axis]
      back[axis] += views[i].worldFromView[8 + axis]
    }
  }
  vec3.normalize(back, back)
  vec3.normalize(right, vec3.cross(right, up, back))
  vec3.cross(up, back, right)
  for (let axis = 0; axis < 3; axis++) {
    center.viewFromWorld[4 * axis] = right[axis]
    center.viewFromWorld[4 * axis + 1] = up[axis]
    center.viewFromWorld[4 * axis + 2] = back[axis]
  }
}

function eyeOf({ origin, worldFromView }: View, out: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) out[i] = origin[i] + worldFromView[12 + i]
  return out
}

function widenTo(camera: CameraState, view: View): void {
  mat4.multiply(centreFromClip, view.worldFromView, view.viewFromClip)
  mat4.multiply(centreFromClip, camera.center.viewFromWorld, centreFromClip)
  for (let i = 0; i < 8; i++) {
    vec3.set(corner, i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1)
    vec3.transformMat4(corner, corner, centreFromClip)
    const depth = -corner[2]
    const scale = camera.orthographic ? 1 : depth
    camera.halfWidth = Math.max(camera.halfWidth, Math.abs(corner[0]) / scale)
    camera.halfHeight = Math.max(camera.halfHeight, Math.abs(corner[1]) / scale)
    camera.near = Math.min(camera.near, depth)
    camera.far = Math.max(camera.far, depth)
  }
}
