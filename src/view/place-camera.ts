import { mat4 } from 'gl-matrix'
import type { Rect } from '../gpu/device.ts'
import type { CameraState } from './camera-state.ts'
import type { Transforms } from '../scene/transforms.ts'
import type { View } from './view.ts'

/** A camera's viewport in pixels from the bottom left. Viewports that meet share no pixel and leave no gap. */
export function viewportOf(fractions: ArrayLike<number>, width: number, height: number, out: Rect): void {
  out.x = Math.round(fractions[0] * width)
  out.y = height - Math.round((fractions[1] + fractions[3]) * height)
  out.width = Math.round((fractions[0] + fractions[2]) * width) - out.x
  out.height = height - Math.round(fractions[1] * height) - out.y
}

/** Sets the camera's lens and its centre view from its settings and its entity, for the size and aspect that it has by now. */
export function placeCamera(camera: CameraState, transforms: Transforms): void {
  const { entity, center, settings } = camera
  camera.orthographic = settings.projection === 'orthographic'
  camera.near = settings.near
  camera.far = settings.far
  camera.halfHeight = camera.orthographic ? settings.height / 2 : Math.tan(settings.fovY / 2)
  camera.halfWidth = camera.halfHeight * camera.aspect
  transforms.positionOf(entity, center.origin)
  orient(center, transforms.matrices, 12 * entity)
  projectCentre(camera)
}

/** Gives the centre view, which is placed already, the camera's lens and size. */
export function projectCentre(camera: CameraState): void {
  const { center, halfWidth: w, halfHeight: h, near, far } = camera
  if (camera.orthographic) mat4.ortho(center.clipFromView, -w, w, -h, h, near, far)
  else mat4.frustum(center.clipFromView, -w * near, w * near, -h * near, h * near, near, far)
  center.width = camera.width
  center.height = camera.height
  center.update()
}

/** Turns the view as the matrix is turned. Its scale, shear and any mirror are left out. */
function orient({ viewFromWorld: out }: View, m: Float64Array, at: number): void {
  const back = Math.sqrt(m[at + 2] ** 2 + m[at + 6] ** 2 + m[at + 10] ** 2)
  const zx = (out[2] = m[at + 2] / back)
  const zy = (out[6] = m[at + 6] / back)
  const zz = (out[10] = m[at + 10] / back)
  const rx = m[at + 5] * zz - m[at + 9] * zy
  const ry = m[at + 9] * zx - m[at + 1] * zz
  const rz = m[at + 1] * zy - m[at + 5] * zx
  const right = Math.sqrt(rx * rx + ry * ry + rz * rz)
  const xx = (out[0] = rx / right)
  const xy = (out[4] = ry / right)
  const xz = (out[8] = rz / right)
  out[1] = zy * xz - zz * xy
  out[5] = zz * xx - zx * xz
  out[9] = zx * xy - zy * xx
}
