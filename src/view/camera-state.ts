import { resolveFields } from '../base/fields.ts'
import { camera, type CameraFields, type DebugView } from '../components/camera.ts'
import type { Rect } from '../gpu/rect.ts'
import type { Resource } from '../gpu/resource.ts'
import type { RenderTarget } from '../gpu/target.ts'
import { View } from './view.ts'

/** A call to draw views outside the usual round of cameras: a capture's faces, a saved quilt, a headset's eyes. */
export interface ViewRequest {
  /**
   * A camera entity, which is then drawn in this way alone in that frame; or a state of the caller's own, with its
   * `settings` filled in, which the caller disposes of.
   */
  readonly camera: number | CameraState
  /**
   * Views with any projection, size and target, which must all face into one half-space. They share culling, shadows
   * and lights, and are given a common origin. Without them the camera's own lens is used.
   */
  readonly views?: readonly View[]
  /** Which of the systems from the 'camera' stage on take part. All do without it. */
  runs?(system: { readonly name: string; readonly stage: string; readonly game?: boolean }): boolean
  /** Whether anti-aliased edges must keep their energy, as light that is measured and not shown must. */
  readonly linear?: boolean
  /** Called after each view's last system, while the frame's `surface` still holds it. */
  afterView?(view: View): void
}

let camerasMade = 0

/** One camera, from frame to frame. The 'camera' stage fills it in, starting from one view that fills the viewport. */
export class CameraState {
  /** Never the same for two cameras, even if the second has the first one's entity id. */
  readonly id = ++camerasMade
  /** The entity whose effects, such as Bloom, apply; or 0 for none. */
  entity = 0
  readonly settings: CameraFields
  /** The request that it is being drawn for, if any. */
  request: ViewRequest | null = null
  disposed = false

  layers = 0
  debugView: DebugView = 'none'
  /** Whether its debug view shows a quantity, which is written as it is. */
  raw = false
  /** Samples per pixel of its drawn views. */
  samples = 0

  /** Where its picture goes; null is the canvas. */
  output: RenderTarget | null = null
  readonly viewport: Rect = { x: 0, y: 0, width: 1, height: 1 }
  /** Whether an earlier camera has drawn in part of its viewport in this frame. */
  hasPictureBehind = false
  /** Whether its picture is blended over what earlier cameras drew. */
  overlaid = false
  /** The exposure at which its samples are compressed before the resolve, or 0 to leave them linear. */
  encoding = 0
  /** Whether it shows the sky. With null, as `Environment.background` says. */
  background: boolean | null = null

  /** The size at which each view is drawn, and its shape as shown, which may differ. */
  width = 1
  height = 1
  aspect = 1

  /** The view from the entity itself, whose origin is the camera's position. All its other views share that origin. */
  readonly center = new View()
  orthographic = false
  near = 0
  far = 1
  /** Half the centre view's extent: at a depth of 1 m, or at any depth if it is orthographic. */
  halfWidth = 1
  halfHeight = 1
  /** The volume that holds all its views: they see at most `spread · |depth − focus|` further to each side, with frusta `margin` times as wide. */
  spread = 0
  focus = 1
  margin = 1

  /** The first `viewCount` are shown. With none, the camera draws no scene. */
  readonly views: View[] = []
  viewCount = 1
  /** If true, the first `referenceCount` references are drawn and every view is made from them. If not, each view is drawn. */
  synthesised = false
  readonly references: View[] = []
  referenceCount = 0
  /** The direct path: synthesis writes finished pixels, and the 'view' stage has no surface. */
  direct = false

  private readonly kept: { create: unknown; value: Resource; used: boolean }[] = []

  constructor(settings: Partial<CameraFields> = {}) {
    this.settings = resolveFields('Camera', camera.schema, settings)
  }

  /** How far to the side of the centre view's axis any of the views sees, at a depth along it. */
  halfWidthAt(depth: number): number {
    return this.halfWidth * this.margin * (this.orthographic ? 1 : depth) + this.spread * Math.abs(depth - this.focus)
  }

  halfHeightAt(depth: number): number {
    return this.halfHeight * (this.orthographic ? 1 : depth)
  }

  /** What `create` made for this camera, on the first call with that function. */
  keep<T extends Resource>(create: () => T): T {
    const { kept } = this
    let i = 0
    while (i < kept.length && kept[i].create !== create) i++
    const entry = kept[i] ?? { create, value: create(), used: true }
    if (kept[i] !== entry) kept.push(entry)
    entry.used = true
    return entry.value as T
  }

  /** Frees what was not asked for since the last sweep. */
  sweep(): void {
    for (let i = this.kept.length - 1; i >= 0; i--) {
      if (this.kept[i].used) this.kept[i].used = false
      else this.kept.splice(i, 1)[0].value.dispose()
    }
  }

  /** Frees all that passes keep for it. It can be drawn again, as after a lost context. */
  release(): void {
    for (const { value } of this.kept.splice(0)) value.dispose()
  }

  dispose(): void {
    this.release()
    this.disposed = true
  }
}
