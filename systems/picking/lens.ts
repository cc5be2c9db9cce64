import { vec3 } from 'gl-matrix'
import type { Vec2, Vec3 } from '../../src/base/vectors.ts'
import type { CameraFields } from '../../src/components/camera.ts'
import type { Transforms } from '../../src/scene/transforms.ts'
import { CameraState } from '../../src/view/camera-state.ts'
import { placeCamera, viewportOf } from '../../src/view/place-camera.ts'

/** One camera's way between the world and the drawing buffer, whose pixels are counted from its bottom left. */
export class Lens {
  readonly camera = new CameraState()

  /** `entity` is the index of the camera's matrix in `transforms`. */
  constructor(settings: CameraFields, [width, height]: Vec2, transforms: Transforms, entity: number) {
    const { camera } = this
    Object.assign(camera.settings, settings)
    viewportOf(settings.viewport, width, height, camera.viewport)
    camera.entity = entity
    camera.aspect = camera.viewport.width / camera.viewport.height
    placeCamera(camera, transforms)
  }

  covers([x, y]: Vec2): boolean {
    const { viewport } = this.camera
    return x >= viewport.x && y >= viewport.y && x < viewport.x + viewport.width && y < viewport.y + viewport.height
  }

  /** Whether nothing that was drawn before it shows through. */
  get isOpaque(): boolean {
    return (this.camera.settings.clearColor[3] ?? 1) >= 1
  }

  /** From the camera to what is seen at `point`, `depth` metres along its axis. */
  offsetTo([x, y]: Vec2, depth: number): [number, number, number] {
    const { camera } = this
    const { viewport } = camera
    const right = ((2 * (x - viewport.x)) / viewport.width - 1) * camera.halfWidthAt(depth)
    const up = ((2 * (y - viewport.y)) / viewport.height - 1) * camera.halfHeightAt(depth)
    return vec3.transformMat4([0, 0, 0], [right, up, -depth], camera.center.worldFromView) as [number, number, number]
  }

  inWorld(offset: Vec3): Vec3 {
    return vec3.add([0, 0, 0], this.camera.center.origin, offset) as [number, number, number]
  }

  /** Null for a position behind the camera. */
  pointOf(position: Vec3): Vec2 | null {
    const { camera } = this
    const { viewport, center } = camera
    const offset = vec3.subtract([0, 0, 0], position, center.origin)
    const [right, up, back] = vec3.transformMat4(offset, offset, center.viewFromWorld) as number[]
    if (camera.orthographic ? -back < Math.min(camera.near, 0) : back >= 0) return null
    return [
      viewport.x + ((right / camera.halfWidthAt(-back) + 1) * viewport.width) / 2,
      viewport.y + ((up / camera.halfHeightAt(-back) + 1) * viewport.height) / 2,
    ]
  }
}
