import type { DebugView } from '../components/camera.ts'
import type { Rect } from '../gpu/device.ts'
import type { RenderTarget, TextureTarget } from '../gpu/target.ts'
import { View } from './view.ts'

/** Where a multiview camera's finished views go. View 0 is the bottom-left tile; tiles run rightwards, then upwards. */
export interface Quilt {
  /** RGBA8, sRGB-encoded and premultiplied, as a canvas is. */
  target: TextureTarget
  /** The views in the rig. The tiles hold `count` of them, from `first` on. */
  views: number
  first: number
  count: number
  columns: number
  tileWidth: number
  tileHeight: number
}

/** The camera being drawn. The 'camera' stage fills it in, starting from one view that fills the viewport. */
export class CameraState {
  entity = 0
  layers = 0
  debugView: DebugView = 'none'
  /** Whether its debug view shows a quantity, which is written as it is. */
  raw = false
  /** Samples per pixel of its drawn views. */
  samples = 0

  /** Where its picture goes; null is the canvas. */
  output: RenderTarget | null = null
  readonly viewport: Rect = { x: 0, y: 0, width: 1, height: 1 }
  /** Whether its picture is blended over what earlier cameras drew. */
  overlaid = false
  quilt: Quilt | null = null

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
  /** The other views see at most `spread · |depth − focus|` further to each side, with frusta `margin` times as wide. */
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

  /** How far to the side of the centre view's axis any of the views sees, at a depth along it. */
  halfWidthAt(depth: number): number {
    return this.halfWidth * this.margin * (this.orthographic ? 1 : depth) + this.spread * Math.abs(depth - this.focus)
  }

  halfHeightAt(depth: number): number {
    return this.halfHeight * (this.orthographic ? 1 : depth)
  }

  /** The rectangle of the quilt, or else of the output, that a view fills. */
  rectOf(view: View, out: Rect): Rect {
    const { quilt } = this
    if (!quilt) return this.viewport
    const tile = view.index - quilt.first
    out.x = (tile % quilt.columns) * quilt.tileWidth
    out.y = Math.floor(tile / quilt.columns) * quilt.tileHeight
    out.width = quilt.tileWidth
    out.height = quilt.tileHeight
    return out
  }
}
