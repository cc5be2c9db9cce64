/// <reference types="webxr" />
import { mat4, vec3 } from 'gl-matrix'
import type { Device } from '../gpu/device.ts'
import { foreignTarget } from '../gpu/foreign-target.ts'
import type { RenderTarget } from '../gpu/target.ts'
import { identity, View } from '../view/view.ts'

const NOTHING = [0, 0, 0, 0]

/** Turns a headset's views into the renderer's. */
export class Eyes {
  /** Those of the last `place`. */
  readonly views: View[] = []

  private readonly pool: View[] = []
  private readonly worldFromEye = identity()
  private target: RenderTarget | null = null

  /** Empties the layer's framebuffer, and aims the views at it. An emulator's layer has none, and shows the canvas. */
  aim(device: Device, { framebuffer, framebufferWidth: width, framebufferHeight: height }: XRWebGLLayer): void {
    const { target } = this
    if (!framebuffer) this.target = null
    else if (target?.handle !== framebuffer || target.width !== width || target.height !== height)
      this.target = foreignTarget(device, framebuffer, width, height)
    device.setTarget(this.target)
    device.clear(NOTHING)
  }

  /** The reference space stands at `position`, turned by `heading` about +Y. Views are drawn at `scale` times their viewport. */
  place(pose: XRViewerPose, layer: XRWebGLLayer, position: Float64Array, heading: number, scale: number): void {
    const { views, worldFromEye } = this
    let count = 0
    for (let i = 0; i < pose.views.length; i++) {
      const given = pose.views[i]
      const viewport = layer.getViewport(given)
      if (!viewport || viewport.width < 1 || viewport.height < 1) continue
      const view = (views[count] = this.pool[count] ??= new View())
      count++
      view.target = this.target
      view.rect.x = viewport.x
      view.rect.y = viewport.y
      view.width = Math.round((view.rect.width = Math.floor(viewport.width)) * scale) || 1
      view.height = Math.round((view.rect.height = Math.floor(viewport.height)) * scale) || 1
      view.clipFromView.set(given.projectionMatrix)
      mat4.multiply(worldFromEye, mat4.fromYRotation(worldFromEye, heading), given.transform.matrix)
      mat4.invert(view.viewFromWorld, worldFromEye)
      vec3.copy(view.origin, position)
    }
    views.length = count
  }
}
