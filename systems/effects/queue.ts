import { grown } from '../../src/base/grow.ts'
import { radixSort } from '../../src/base/radix-sort.ts'
import type { BoxSink, TranslucentSource } from '../../src/draw/translucent-list.ts'
import type { Context } from '../../src/runtime/system.ts'
import { ITEM } from './items.ts'
import { OverlapGrid } from './overlap-grid.ts'
import { createShared, type Shared, type Source } from './shared.ts'

/** An id in the translucent list is an item times this, plus the index of its source. */
const SOURCES = 4

/**
 * All effects, as one source of the translucent list. Sorted by depth alone, a crowd's labels, trails and sparks would
 * take turns, at a draw for each turn. So between two blended meshes, those that do not overlap are gathered by kind.
 */
export class EffectQueue implements TranslucentSource {
  private readonly shared: Shared
  private readonly sources: readonly Source[]
  private readonly grid = new OverlapGrid()
  /** By place in the translucent list's order: the batch, and where a run begins its first draw. */
  private batches = new Uint32Array(0)
  private firstDraws = new Uint32Array(0)
  private order = new Uint32Array(0)
  /** For each draw: its source, and the first and the end of its places in that source's order. */
  private draws = new Uint32Array(0)
  private drawCount = 0
  /** The ids that the camera being drawn sees, and every trait of theirs. */
  private seen = new Uint32Array(0)
  private seenCount = 0
  private seenKinds = 0
  private readonly everywhere = new Float64Array(6)

  constructor(private readonly context: Context) {
    this.shared = context.shared(createShared)
    this.sources = this.shared.sources
  }

  /** Adds what the camera sees to the translucent list. */
  submit(): void {
    const { camera, frustum, translucent } = this.context.frame
    this.seenKinds = this.seenCount = 0
    for (let index = 0; index < this.sources.length; index++) {
      const source = this.sources[index]
      const { count, kinds, traits, layers, boxes, centres, orders } = source.items
      source.beginCamera()
      if (!(kinds & ITEM.IN_WORLD) || camera.raw) continue
      this.seen = grown(this.seen, this.seenCount + count)
      const ranked = source.items.byRank()
      for (let i = 0; i < count; i++) {
        const item = ranked[i]
        if (!(traits[item] & ITEM.IN_WORLD && layers[item] & camera.layers)) continue
        if (!frustum.touchesBox(boxes, 6 * item)) continue
        this.seenKinds |= traits[item]
        this.seen[this.seenCount++] = SOURCES * item + index
        translucent.add(this, SOURCES * item + index, centres, 3 * item, orders[item])
        if (traits[item] & ITEM.LIT) translucent.addReceiver(boxes, 6 * item)
      }
    }
  }

  arrange(ids: Uint32Array, breaks: Uint8Array, count: number): void {
    this.batches = grown(this.batches, count)
    this.order = grown(this.order, count)
    this.firstDraws = grown(this.firstDraws, count + 1)
    this.drawCount = 0
    for (let first = 0, end = 0; first < count; first = end) {
      let mixed = false
      while (++end < count && !breaks[end] && this.onTop(ids[end]) === this.onTop(ids[first])) {
        mixed ||= ids[end] % SOURCES !== ids[first] % SOURCES
      }
      this.firstDraws[first] = this.drawCount
      for (let i = first; i < end; i++) this.order[i - first] = i
      // Views that a request brings may look anywhere.
      if (mixed && !this.context.frame.camera.request?.views) this.gather(ids, first, end)
      this.addDraws(ids, end - first)
    }
    this.firstDraws[count] = this.drawCount
    for (let i = 0; i < this.sources.length; i++) this.sources[i].endOrder()
  }

  draw(first: number, count: number): void {
    const { draws, firstDraws } = this
    this.shared.sceneDepth = this.seenKinds & ITEM.SOFT ? this.context.frame.backdrop.depth() : null
    for (let at = 3 * firstDraws[first]; at < 3 * firstDraws[first + count]; at += 3) {
      this.sources[draws[at]].draw(draws[at + 1], draws[at + 2])
    }
  }

  drawDepth(first: number, count: number): void {
    this.shared.writesDepth = true
    this.draw(first, count)
    this.shared.writesDepth = false
  }

  enclose(sink: BoxSink): void {
    const { camera } = this.context.frame
    if (this.seenKinds & ITEM.UNBOUNDED) {
      this.everywhere.fill(1e3 * camera.far).set(camera.center.origin)
      return sink.add(this.everywhere, 0)
    }
    for (let i = 0; i < this.seenCount; i++) {
      sink.add(this.sources[this.seen[i] % SOURCES].items.boxes, 6 * ((this.seen[i] / SOURCES) | 0))
    }
  }

  private onTop(id: number): number {
    return this.sources[id % SOURCES].items.traits[(id / SOURCES) | 0] & ITEM.ON_TOP
  }

  private gather(ids: Uint32Array, first: number, end: number): void {
    const { grid, sources, batches } = this
    const { camera } = this.context.frame
    grid.begin(camera, end - first)
    for (let i = first; i < end; i++) {
      const index = ids[i] % SOURCES
      batches[i] = grid.add(camera, sources[index].items, (ids[i] / SOURCES) | 0, index, sources.length)
    }
    radixSort(this.order, end - first, batches)
  }

  private addDraws(ids: Uint32Array, count: number): void {
    for (let i = 0, last = -1; i < count; i++) {
      const id = ids[this.order[i]]
      const index = id % SOURCES
      const place = this.sources[index].append((id / SOURCES) | 0)
      if (index !== last) {
        this.draws = grown(this.draws, 3 * ++this.drawCount)
        this.draws[3 * this.drawCount - 3] = last = index
        this.draws[3 * this.drawCount - 2] = place
      }
      this.draws[3 * this.drawCount - 1] = place + 1
    }
  }
}

export const createQueue = (context: Context): EffectQueue => new EffectQueue(context)
