import { grown } from '../base/grow.ts'
import { radixSort } from '../base/radix-sort.ts'
import type { Instances } from '../scene/instances.ts'
import type { View } from '../view/view.ts'
import { SplittingPlanes } from './splitting-planes.ts'

/** Takes world boxes: the centre, then the half sizes. */
export interface BoxSink {
  add(boxes: ArrayLike<number>, at: number): void
}

/** Blended things of one kind, such as meshes or sprites, which take their turns among those of other kinds. */
export interface TranslucentSource {
  /**
   * Called once per camera, if it added any, with its items in the order of drawing. `breaks` is 1 at each item that
   * begins a run: another source draws before it. The arrays are valid only during the call.
   */
  arrange(items: Uint32Array, breaks: Uint8Array, count: number): void
  /** Called for each view and run: draws `count` of those items, from `first`, to the current target. */
  draw(first: number, count: number): void
  /** The same for depth alone, from a source whose items are in none of the frame's draw lists. */
  drawDepth?(first: number, count: number): void
  /** Gives `sink` boxes that hold all that it draws for this camera. Without it, it may cover the whole view. */
  enclose?(sink: BoxSink): void
}

/** Everything blended that a camera sees, sorted by `order`, then by the side of the largest flat meshes, then from far to near. */
export class TranslucentList {
  count = 0
  /** Set while the view being made has them already, from the references. */
  supplied = false
  /** World boxes of the items that receive shadows and are not meshes. */
  receiverBoxes = new Float64Array(0)
  receiverCount = 0

  private readonly sources: TranslucentSource[] = []
  private sourceCount = 0
  /** By entry: its source's index, its item, its centre, and its group, which outranks depth. */
  private owners = new Uint8Array(0)
  private items = new Uint32Array(0)
  private centres = new Float64Array(0)
  private groups = new Uint32Array(0)
  private keys = new Uint32Array(0)
  private depths = new Float32Array(0)
  private sorted = new Uint32Array(0)
  private breaks = new Uint8Array(0)
  /** Per run: the source's index, its first item and how many. */
  private runs = new Uint32Array(0)
  private runCount = 0
  private readonly planes = new SplittingPlanes()
  private readonly taken = new Uint32Array(256)

  clear(): void {
    this.count = this.receiverCount = this.sourceCount = this.runCount = this.planes.count = 0
  }

  /** `centres[at]` begins the item's place in the world. A higher `order`, from −32,768 to 32,767, is drawn later wherever it is. */
  add(source: TranslucentSource, item: number, centres: ArrayLike<number>, at: number, order = 0): void {
    const entry = this.count++
    if (entry === this.items.length) this.grow()
    let owner = this.sourceCount - 1
    while (owner >= 0 && this.sources[owner] !== source) owner--
    if (owner < 0) this.sources[(owner = this.sourceCount++)] = source
    this.owners[entry] = owner
    this.items[entry] = item
    this.groups[entry] = (order + 0x8000) * 0x10000
    for (let i = 0; i < 3; i++) this.centres[3 * entry + i] = centres[at + i]
  }

  /** The same for a mesh, whose item is its slot. */
  addMesh(source: TranslucentSource, slot: number, instances: Instances): void {
    this.planes.offer(slot, instances)
    this.add(source, slot, instances.boxes, 6 * slot, instances.batches[slot]?.material.order)
  }

  addReceiver(boxes: Float64Array, at: number): void {
    this.receiverBoxes = grown(this.receiverBoxes, 6 * ++this.receiverCount)
    for (let i = 0; i < 6; i++) this.receiverBoxes[6 * (this.receiverCount - 1) + i] = boxes[at + i]
  }

  /** Gives `sink` boxes that hold all that is in the list. False if some source cannot tell where it draws. */
  enclose(sink: BoxSink): boolean {
    for (let i = 0; i < this.sourceCount; i++) {
      if (!this.sources[i].enclose) return false
      this.sources[i].enclose?.(sink)
    }
    return true
  }

  /** Orders the entries for a view, and tells each source its share. */
  sort(view: View): void {
    const { viewFromWorld: m, origin } = view
    const { count, centres, depths, keys, sorted } = this
    for (let i = 0; i < count; i++) {
      let z = 0
      for (let axis = 0; axis < 3; axis++) z += m[4 * axis + 2] * (centres[3 * i + axis] - origin[axis])
      depths[i] = z
      // A float's bits rise with it once the negative ones are turned over.
      keys[i] ^= (keys[i] >> 31) | 0x80000000
      sorted[i] = i
    }
    this.planes.classify(view, centres, this.groups, count)
    radixSort(sorted, count, keys)
    radixSort(sorted, count, this.groups)
    this.findRuns()
    for (let owner = 0; owner < this.sourceCount; owner++) this.arrange(owner)
  }

  draw(): void {
    const { runs, sources } = this
    for (let at = 0; at < 3 * this.runCount; at += 3) sources[runs[at]].draw(runs[at + 1], runs[at + 2])
  }

  drawDepth(): void {
    const { runs, sources } = this
    for (let at = 0; at < 3 * this.runCount; at += 3) sources[runs[at]].drawDepth?.(runs[at + 1], runs[at + 2])
  }

  private findRuns(): void {
    const { count, owners, sorted, runs, taken } = this
    taken.fill(0, 0, this.sourceCount)
    this.runCount = 0
    for (let first = 0, end = 0; first < count; first = end) {
      const owner = owners[sorted[first]]
      while (++end < count && owners[sorted[end]] === owner);
      const at = 3 * this.runCount++
      runs[at] = owner
      runs[at + 1] = taken[owner]
      taken[owner] += runs[at + 2] = end - first
    }
  }

  private arrange(owner: number): void {
    const { count, owners, sorted, items, breaks, keys: own } = this
    let taken = 0
    for (let i = 0; i < count; i++) {
      if (owners[sorted[i]] !== owner) continue
      breaks[taken] = i > 0 && owners[sorted[i - 1]] === owner ? 0 : 1
      own[taken++] = items[sorted[i]]
    }
    this.sources[owner].arrange(own, breaks, taken)
  }

  private grow(): void {
    const { length } = (this.items = grown(this.items, this.count + 15))
    this.owners = grown(this.owners, length)
    this.groups = grown(this.groups, length)
    this.centres = grown(this.centres, 3 * length)
    this.keys = new Uint32Array(length)
    this.depths = new Float32Array(this.keys.buffer)
    this.sorted = new Uint32Array(length)
    this.breaks = new Uint8Array(length)
    this.runs = new Uint32Array(3 * length)
  }
}
