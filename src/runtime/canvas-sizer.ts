import type { Vec2 } from '../base/vectors.ts'
import type { Canvas } from '../gpu/context.ts'

/** Keeps a canvas's drawing buffer at a fixed size, or at the device pixels that its element covers. */
export class CanvasSizer {
  fixed: Vec2 | null = null

  private readonly element: HTMLCanvasElement | null
  private readonly observer: ResizeObserver | null = null
  private width = 0
  private height = 0
  private ratio = 0
  private connected = false

  constructor(
    private readonly canvas: Canvas,
    private readonly maxPixelRatio = Infinity,
  ) {
    this.element = 'style' in canvas ? canvas : null
    if (!this.element || typeof ResizeObserver === 'undefined') return
    this.observer = new ResizeObserver((entries) => this.observed(entries[entries.length - 1]))
  }

  /** Resizes the buffer if need be, to at most `limit` pixels a side. False if the canvas has no area. */
  fit(limit: number): boolean {
    const { canvas, element, fixed } = this
    const follows = !fixed && element !== null && element.isConnected
    if (follows && (this.ratio !== devicePixelRatio || !this.connected || this.width * this.height === 0))
      this.measure(element)
    this.connected = follows
    const wantedWidth = fixed ? fixed[0] : follows ? this.width : canvas.width
    const wantedHeight = fixed ? fixed[1] : follows ? this.height : canvas.height
    if (wantedWidth === 0 || wantedHeight === 0) return false

    const thinned = follows ? this.maxPixelRatio / this.ratio : 1
    const scale = Math.min(1, thinned, limit / Math.max(wantedWidth, wantedHeight))
    const width = Math.round(wantedWidth * scale) || 1
    const height = Math.round(wantedHeight * scale) || 1
    if (canvas.width === width && canvas.height === height) return true
    const before = follows ? contentSize(element) : null
    canvas.width = width
    canvas.height = height
    if (follows && before) keepLayout(element, before)
    return true
  }

  dispose(): void {
    this.observer?.disconnect()
  }

  private measure(element: HTMLCanvasElement): void {
    const [width, height] = contentSize(element)
    this.ratio = devicePixelRatio
    this.width = Math.round(width * this.ratio)
    this.height = Math.round(height * this.ratio)
    if (this.width * this.height === 0) return
    // Observing afresh brings a report even if the element is by then back at the size last reported.
    this.observer?.unobserve(element)
    try {
      this.observer?.observe(element, { box: 'device-pixel-content-box' })
    } catch {
      // Safari does not know that box.
      this.observer?.observe(element)
    }
  }

  private observed({ contentRect, devicePixelContentBoxSize }: ResizeObserverEntry): void {
    this.ratio = devicePixelRatio
    this.width = Math.round(contentRect.width * this.ratio)
    this.height = Math.round(contentRect.height * this.ratio)
    // The exact box knows how the element's edges were snapped to pixels. Under an emulated ratio it is simply wrong.
    const exact = devicePixelContentBoxSize?.[0] as ResizeObserverSize | undefined
    if (!exact || Math.abs(exact.inlineSize - this.width) > 1 || Math.abs(exact.blockSize - this.height) > 1) return
    this.width = exact.inlineSize
    this.height = exact.blockSize
  }
}

/** In CSS pixels. */
export function contentSize(element: HTMLCanvasElement): Vec2 {
  if (element.clientWidth === 0 || element.clientHeight === 0) return [0, 0]
  const style = getComputedStyle(element)
  const inside = (size: string, ...edges: string[]): number =>
    edges.reduce((rest, edge) => rest - (style.boxSizing === 'border-box' ? parseFloat(edge) : 0), parseFloat(size))
  return [
    inside(style.width, style.paddingLeft, style.paddingRight, style.borderLeftWidth, style.borderRightWidth),
    inside(style.height, style.paddingTop, style.paddingBottom, style.borderTopWidth, style.borderBottomWidth),
  ]
}

/** A canvas that CSS gives no size takes its buffer's, and would grow by the pixel ratio in every frame. */
function keepLayout(element: HTMLCanvasElement, [width, height]: Vec2): void {
  const [newWidth, newHeight] = contentSize(element)
  if (Math.abs(newWidth - width) < 1 && Math.abs(newHeight - height) < 1) return
  element.style.setProperty('contain', 'size')
  element.style.setProperty('contain-intrinsic-size', `${width}px ${height}px`)
}
