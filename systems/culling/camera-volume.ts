import type { CameraState } from '../../src/view/camera-state.ts'
import type { Frustum } from '../../src/view/frustum.ts'

/** Sets the frustum to the hull of all the camera's views, which joins their near rectangles to their far ones. */
export function encloseViews(camera: CameraState, frustum: Frustum): void {
  const { center, near, far } = camera
  frustum.count = 6
  frustum.setFromMatrix(center.clipFromWorld, center.origin)
  if (camera.spread === 0 && camera.margin === 1) return

  const slope = (camera.halfWidthAt(far) - camera.halfWidthAt(near)) / (far - near)
  const m = center.viewFromWorld
  for (let plane = 0; plane < 2; plane++) {
    // In view space the side is ±x − slope·z + the half width at depth 0 ≥ 0.
    for (let i = 0; i < 3; i++)
      frustum.planes[4 * plane + i] = (plane === 0 ? m[4 * i] : -m[4 * i]) - slope * m[4 * i + 2]
    frustum.planes[4 * plane + 3] = camera.halfWidthAt(near) - slope * near
    frustum.anchor(plane, center.origin)
  }
}
