import fragment from '../../../shaders/effects/line.glsl'
import vertex from '../../../shaders/effects/line-vertex.glsl'
import { grown } from '../../../src/base/grow.ts'
import { ITEM, PIXEL_MARGIN } from '../items.ts'
import { writePosition } from '../records.ts'
import type { Shared } from '../shared.ts'
import { EffectSource } from '../source.ts'
import { STYLE } from '../style.ts'

/** Steps of a pixel to which a segment's ends are rounded. */
const SUBPIXELS = '32.0'

/**
 * Draws polylines. An item's record is its origin and style, and then its points: for each, the place and the width,
 * and the colour. An entry of the list is a segment: its item's record, its start, and the points before and after it.
 */
export class Strokes extends EffectSource {
  /** The point that `addPoint` adds: x, y and z in the world, its width, and its colour. */
  readonly point = new Float64Array(8)

  /** Those of the item in hand. */
  protected traits = 0

  private segments = new Float32Array(0)
  private segmentCount = 0
  /** By item, the first of its segments and the end of them. */
  private spans = new Uint32Array(0)

  // The item in hand.
  private record = 0
  private style = 0
  private readonly origin = new Float64Array(3)
  private readonly corners = new Float64Array(6)
  /** The texel of the first point of the polyline in hand. */
  private firstPoint = 0

  constructor(shared: Shared) {
    super(shared, { vertex, fragment, defines: { SUBPIXELS }, textured: false, entryTexels: 1, entryQuads: 1 })
  }

  protected reset(itemCount: number): void {
    this.items.reset(itemCount)
    if (itemCount > 0) this.items.kinds = ITEM.IN_WORLD
    this.spans = grown(this.spans, 2 * itemCount)
    this.recordTexels = this.segmentCount = 0
  }

  protected beginItem(item: number, style: number): void {
    this.spans[2 * item] = this.segmentCount
    this.record = this.recordTexels
    this.style = style
    this.traits = ITEM.IN_WORLD | (style & STYLE.ADD ? ITEM.ADDS : 0) | (style & STYLE.PIXELS ? ITEM.IN_PIXELS : 0)
    this.firstPoint = this.recordTexels += 2
    this.corners.fill(Infinity, 0, 3).fill(-Infinity, 3)
  }

  /** A point at the very place of the last one takes its place, since a joint needs a direction on both sides. */
  protected addPoint(): void {
    const { point, origin, corners } = this
    const data = this.records.reserve(this.recordTexels + 2)
    if (this.recordTexels === this.record + 2) for (let i = 0; i < 3; i++) origin[i] = point[i]
    let repeated = this.recordTexels > this.firstPoint
    for (let i = 0; i < 3; i++) repeated &&= data[4 * this.recordTexels - 8 + i] === Math.fround(point[i] - origin[i])
    if (!repeated) this.recordTexels += 2
    for (let i = 0; i < 8; i++) data[4 * this.recordTexels - 8 + i] = i < 3 ? point[i] - origin[i] : point[i]
    if (this.style & STYLE.PIXELS && point[3] * this.shared.canvasRatio > PIXEL_MARGIN) this.traits |= ITEM.UNBOUNDED
    const radius = this.style & STYLE.PIXELS ? 0 : point[3] / 2
    for (let i = 0; i < 3; i++) {
      corners[i] = Math.min(corners[i], point[i] - radius)
      corners[3 + i] = Math.max(corners[3 + i], point[i] + radius)
    }
  }

  /** Joins the points that were added since the last call. If `closed`, the last of them is at the first. */
  protected joinPoints(closed: boolean): void {
    const first = this.firstPoint
    const last = this.recordTexels - 2
    const loops = closed && last - first > 4
    const segments = (this.segments = grown(this.segments, 4 * this.segmentCount + 2 * (last - first)))
    for (let start = first; start < last; start += 2) {
      const at = 4 * this.segmentCount++
      segments[at] = this.record
      segments[at + 1] = start
      segments[at + 2] = start > first ? start - 2 : loops ? last - 2 : start
      segments[at + 3] = start + 2 < last ? start + 4 : loops ? first + 2 : last
    }
    this.firstPoint = this.recordTexels
  }

  /** False if the item has no segment. */
  protected endItem(item: number): boolean {
    const { boxes, centres } = this.items
    this.spans[2 * item + 1] = this.segmentCount
    if (this.entriesOf(item) === 0) {
      this.recordTexels = this.record
      return false
    }
    writePosition(this.origin, 0, 1, this.records.data, 4 * this.record)
    this.records.data[4 * this.record + 3] = this.style
    this.items.enclose(item, this.corners)
    for (let i = 0; i < 3; i++) centres[3 * item + i] = boxes[6 * item + i]
    return true
  }

  protected entriesOf(item: number): number {
    return this.spans[2 * item + 1] - this.spans[2 * item]
  }

  protected fill(item: number, list: Float32Array, at: number): void {
    for (let i = 4 * this.spans[2 * item]; i < 4 * this.spans[2 * item + 1]; i++) list[at++] = this.segments[i]
  }
}
