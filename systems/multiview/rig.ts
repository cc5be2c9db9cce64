import type { CameraState } from '../../src/view/camera-state.ts'
import type { View } from '../../src/view/view.ts'

/**
 * A row of parallel cameras whose frusta are sheared to share one window on the focal plane.
 *
 * A view is known by its slope: its offset over the focus distance. A point's parallax is how many pixels it moves
 * to the left per unit of slope. That is 0 on the focal plane, and positive in front of it.
 */
export class Rig {
  views = 0
  viewCone = 0
  /**
   * Half the step, in pixels, to which the rasteriser rounds a vertex, where that is coarse. An upright edge that is rounded onto a pixel's centre
   * counts as left of it, which moves the picture left by this much. Without anti-aliasing that can cost a whole pixel of parallax.
   */
  rounding = 0

  /** Where a place in the row lies, from 0 at the leftmost view to 1 at the rightmost. */
  slopeAt(position: number): number {
    return Math.tan(this.viewCone * (position - 0.5))
  }

  positionOf(index: number): number {
    return this.views > 1 ? index / (this.views - 1) : 0.5
  }

  slopeOf(index: number): number {
    return this.slopeAt(this.positionOf(index))
  }

  /** Makes `view` the one at `index`, with `margin` more pixels on each side. */
  place(view: View, camera: CameraState, index: number, margin: number): void {
    const { center, focus } = camera
    const slope = this.slopeOf(index)
    const { clipFromView, viewFromWorld } = view
    view.index = index
    view.width = camera.width + 2 * margin
    view.height = camera.height
    view.origin.set(center.origin)
    viewFromWorld.set(center.viewFromWorld)
    viewFromWorld[12] -= slope * focus
    clipFromView.set(center.clipFromView)
    clipFromView[0] *= camera.width / view.width
    clipFromView[8] = -slope * clipFromView[0]
    const nudge = camera.samples > 0 ? 0 : (2 * this.rounding) / view.width
    for (let at = 8; at < 16; at += 4) clipFromView[at] += nudge * clipFromView[at + 3]
    view.update()
  }

  /** The pixels that references from `first` to `last` need on each side, to cover the views beyond them. */
  marginFor(camera: CameraState, first: number, last: number): number {
    const shift = Math.max(this.slopeOf(first) + camera.spread, camera.spread - this.slopeOf(last))
    // That covers from half the focus distance to infinity. An orthographic camera has no such range: take its height.
    const parallax = pixelsPerUnit(camera) * (camera.orthographic ? 2 * camera.halfHeight : 1)
    return 8 * Math.ceil(Math.min(shift * parallax, camera.width / 4) / 8 - 1e-6)
  }
}

/** Pixels along a row per metre: at a depth of 1 m, or at any depth for an orthographic camera. */
export function pixelsPerUnit(camera: CameraState): number {
  return camera.width / (2 * camera.halfWidth)
}

export function parallaxAt(camera: CameraState, distance: number): number {
  return pixelsPerUnit(camera) * (camera.orthographic ? camera.focus - distance : camera.focus / distance - 1)
}
