import { grown } from '../base/grow.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import type { Batch, Batches } from '../scene/batches.ts'
import type { Frustum } from '../view/frustum.ts'
import type { Instances } from '../scene/instances.ts'
import type { SpatialIndex } from '../scene/spatial-index.ts'
import type { Draw } from './draw.ts'
import { sortDraws, sortSlots } from './near-first.ts'
import type { View } from '../view/view.ts'

export type { Draw }

export const ENTRIES_PER_ROW = 1024

/** The instances that one pass draws, as slots of the instance table, grouped into draws. */
export class DrawList {
  /** The first `count` are in the list. */
  slots = new Uint32Array(0)
  count = 0
  /** The first `drawCount` are in use. */
  readonly draws: Draw[] = []
  drawCount = 0
  triangles = 0
  /** The newest `changedAt` among the instances. */
  changedAt = 0
  /** Rises when the list comes out with other slots than before. With `changedAt` it tells whether a picture of it still holds. */
  revision = 0

  /** How many `collectUnsorted` found. */
  unsortedCount = 0

  private found = new Uint32Array(0)
  private starts = new Uint32Array(0)
  private gpu: GpuTexture | null = null
  private uploadedRevision = -1

  constructor(
    private readonly device: Device,
    private readonly instances: Instances,
    private readonly batches: Batches,
    private readonly index: SpatialIndex,
  ) {}

  /** Fills the list, one draw per batch, with the instances in the frustum that have any of `flags` and of `layers`. */
  collect(frustum: Frustum, flags: number, layers: number, accept?: (slot: number) => boolean): void {
    this.group(this.find(frustum, flags, layers, accept), false)
  }

  /** The same for a pass that sees only shapes: batches that differ in nothing else share a draw. */
  collectShapes(frustum: Frustum, flags: number, layers: number, accept?: (slot: number) => boolean): void {
    this.group(this.find(frustum, flags, layers, accept), true)
  }

  /** The same, with what is near to `view` roughly first. */
  collectNearToFar(frustum: Frustum, flags: number, layers: number, view: View): void {
    const count = this.find(frustum, flags, layers)
    sortSlots(this.found, count, this.instances.boxes, view)
    this.group(count, false)
    sortDraws(this.draws, this.drawCount, this.slots, this.instances.boxes, view)
  }

  /** The same in no order and with no draws, for a caller that sorts them and then calls `arrange`. */
  collectUnsorted(frustum: Frustum, flags: number, layers: number): number {
    this.unsortedCount = this.find(frustum, flags, layers)
    if (this.unsortedCount === 0) this.finish(0, this.count > 0)
    return this.unsortedCount
  }

  /** What `collectUnsorted` found. */
  get unsorted(): Uint32Array {
    return this.found
  }

  /**
   * Fills the list with `slots` in their order. Neighbours of one batch share a draw, unless `breaks` is 1 at the second.
   * A slot whose sides are drawn in turn is listed twice.
   */
  arrange(slots: Uint32Array, breaks: Uint8Array, count: number): void {
    const { batches } = this.instances
    const entries = (this.slots = grown(this.slots, Math.ceil((2 * count) / ENTRIES_PER_ROW) * ENTRIES_PER_ROW))
    const drawOf = (this.starts = grown(this.starts, count + 1))
    let different = false
    let end = 0
    for (let i = 0, first = 0; i < count; i++) {
      const batch = batches[slots[i]] as Batch
      for (let side = batch.sidesInTurn ? 0 : 1; side < 2; side++) {
        different ||= entries[end] !== slots[i]
        entries[end++] = slots[i]
      }
      drawOf[i] = this.drawCount
      if (i + 1 < count && breaks[i + 1] === 0 && batches[slots[i + 1]] === batch) continue
      this.addDraw(batch, first, end - first)
      first = end
    }
    drawOf[count] = this.drawCount
    this.finish(end, different || end !== this.count)
  }

  /** After `arrange`: the index of the draw that holds the slot which came at `item`, or past the last one `drawCount`. */
  drawAt(item: number): number {
    return this.starts[item]
  }

  /** The slots as a `usampler2D`, uploaded if they changed. The list must not be empty. */
  texture(): GpuTexture {
    const rows = Math.ceil(this.count / ENTRIES_PER_ROW)
    if (!this.gpu || this.gpu.height < rows) {
      this.gpu?.dispose()
      this.gpu = this.device.texture({
        memory: 'instances',
        format: 'r32ui',
        width: ENTRIES_PER_ROW,
        height: rows + (rows >> 1),
      })
    }
    if (this.uploadedRevision !== this.revision)
      this.gpu.writeRect(this.slots, 0, 0, Math.min(this.count, ENTRIES_PER_ROW), rows)
    this.uploadedRevision = this.revision
    return this.gpu
  }

  /** Frees the GPU's copy. The list can be filled again. */
  dispose(): void {
    this.gpu?.dispose()
    this.gpu = null
    this.uploadedRevision = -1
  }

  private find(frustum: Frustum, wanted: number, mask: number, accept?: (slot: number) => boolean): number {
    const { kinds, flags, layers, boxes, changedAt } = this.instances
    const candidates = kinds & wanted && mask !== 0 ? this.index.gather(frustum, wanted) : 0
    const { gathered } = this.index
    const found = (this.found = grown(this.found, candidates))
    let count = 0
    for (let i = 0; i < candidates; i++) {
      const slot = gathered[i]
      if ((flags[slot] & wanted) === 0 || (layers[slot] & mask) === 0) continue
      if (accept === undefined || accept(slot)) found[count++] = slot
    }
    count = frustum.keepTouching(boxes, found, count)
    let newest = 0
    for (let i = 0; i < count; i++) if (changedAt[found[i]] > newest) newest = changedAt[found[i]]
    this.slots = grown(this.slots, Math.ceil(count / ENTRIES_PER_ROW) * ENTRIES_PER_ROW)
    this.changedAt = newest
    this.drawCount = this.triangles = 0
    return count
  }

  private group(count: number, byShape: boolean): void {
    const { ordered } = this.batches
    const { batches } = this.instances
    const starts = (this.starts = grown(this.starts, ordered.length))
    const { found, slots } = this
    starts.fill(0, 0, ordered.length)
    // Neighbours often share a batch, so they are taken in runs.
    for (let first = 0, end = 0; first < count; first = end) {
      const batch = batches[found[first]] as Batch
      while (++end < count && batches[found[end]] === batch);
      starts[(byShape ? batch.shape : batch).index] += end - first
    }
    for (let i = 0, first = 0; i < ordered.length; i++) {
      const instances = starts[i]
      if (instances > 0) this.addDraw(ordered[i], first, instances)
      starts[i] = first
      first += instances
    }
    let different = count !== this.count
    for (let i = 0; i < count;) {
      const batch = batches[found[i]] as Batch
      const { index } = byShape ? batch.shape : batch
      let at = starts[index]
      do {
        if (slots[at] !== found[i]) different = true
        slots[at++] = found[i++]
      } while (i < count && batches[found[i]] === batch)
      starts[index] = at
    }
    this.finish(count, different)
  }

  private addDraw(batch: Batch, firstInstance: number, instances: number): void {
    const vao = batch.geometry.vertices.handle
    if (this.drawCount === this.draws.length) this.draws.push({ batch, vao, firstInstance, instances })
    const draw = this.draws[this.drawCount++]
    draw.batch = batch
    draw.vao = vao
    draw.firstInstance = firstInstance
    draw.instances = instances
    this.triangles += instances * batch.geometry.triangles
  }

  private finish(count: number, different: boolean): void {
    this.count = count
    if (different) this.revision++
    // A spare draw would keep a removed level's geometry and images alive.
    const { draws } = this
    for (let i = this.drawCount; i < draws.length; i++) if (draws[i].batch.users === 0) draws.length = i
    if (this.instances.count === 0) this.dispose()
  }
}
