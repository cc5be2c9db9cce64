import type { GpuTexture } from '../../src/gpu/texture.ts'
import { VertexArray } from '../../src/gpu/vertex-array.ts'
import { createCssScale } from '../../src/runtime/css-scale.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Items } from './items.ts'
import { Sheets } from './sheets.ts'

/** Sprites, text, particles or lines: a part whose code is fetched when a world first has one. */
export interface Feature {
  /** Moves on by the frame's time, and asks for its images. */
  advance(): void
  /** Writes its items and their records, now that the images have their places. */
  write(): void
}

/** What the systems call on each kind of item, in this order. */
export interface Source {
  readonly items: Items
  /** Before the frame's features write, and after they have. */
  begin(): void
  commit(): void
  beginCamera(): void
  /** Adds an item to the camera's order, and returns its place there. */
  append(item: number): number
  endOrder(): void
  /** Starts to link the programs that its items need, in view or not. */
  prepare(): void
  /** Draws those places of the order to the current target. */
  draw(first: number, end: number): void
}

/** The corners of a quad's two triangles. */
const QUAD = [0, 2, 1, 1, 2, 3]

/** What one context's effects have in common. */
export class Shared {
  readonly sheets: Sheets
  readonly sources: Source[] = []
  hud: { readonly shown: boolean; draw(): void } | null = null
  /** Set when anything would be drawn differently from the last frame. */
  changed = false
  /** The view's opaque depth, in a texture that is not being drawn to. It is set while soft things are in view. */
  sceneDepth: GpuTexture | null = null
  /** Set while a multiview reference takes their depth. */
  writesDepth = false
  /** The picture of the camera being drawn, in CSS pixels. */
  readonly screenSize = new Float32Array(2)
  /** The canvas's pixels to one CSS pixel. */
  canvasRatio = 1
  /** Indices for a row of quads. */
  quads: VertexArray | null = null

  private quadCount = 0
  private ratioOnCanvas = 1

  constructor(readonly context: Context) {
    this.sheets = new Sheets(context)
  }

  reserveQuads(count: number): void {
    if (count <= this.quadCount) return
    this.quadCount = Math.max(2 ** Math.ceil(Math.log2(count)), 256)
    const indices = new Uint32Array(6 * this.quadCount).map((_, i) => 4 * Math.floor(i / 6) + QUAD[i % 6])
    this.quads?.dispose()
    this.quads = new VertexArray(this.context.device, 'geometry', 'triangles', [[null, 4]], indices)
  }

  /** Sets `screenSize` for the camera. */
  measureScreen(): void {
    const { camera } = this.context.frame
    this.canvasRatio = this.context.shared(createCssScale)()
    if (!camera.output && this.canvasRatio !== this.ratioOnCanvas) {
      this.ratioOnCanvas = this.canvasRatio
      this.changed = true
    }
    this.screenSize[1] = camera.viewport.height / this.canvasRatio
    this.screenSize[0] = (this.screenSize[1] * camera.halfWidth) / camera.halfHeight
  }
}

export const createShared = (context: Context): Shared => new Shared(context)
