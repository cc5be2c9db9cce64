import { grown } from '../base/grow.ts'
import type { BoxSet, Volume } from './bounds.ts'

/**
 * The instances whose place, shape, flags or layers changed in this frame, those that came and went included.
 * Batching finds them once, and every pass that keeps something from frame to frame asks here whether it still holds.
 * An entry's new box and flags are the slot's own. A slot that was freed and taken again is listed twice.
 */
export class ChangeList {
  /** The first `count` are in use. */
  slots = new Uint32Array(0)
  count = 0
  /** By entry. Where the old flags are 0, nothing was shown and the old box means nothing. */
  oldBoxes = new Float64Array(0)
  oldFlags = new Uint8Array(0)

  private frame = 0
  /** The last frame before this one whose list was not empty. */
  private previousAt = 0

  constructor(private readonly instances: BoxSet) {}

  begin(frame: number): void {
    if (this.count > 0) this.previousAt = this.frame
    this.frame = frame
    this.count = 0
  }

  /** Call it before the slot's box and flags are overwritten. */
  record(slot: number): void {
    const entry = this.count++
    if (entry === this.slots.length) this.reserve(this.count + 15)
    const { boxes, flags } = this.instances
    const { oldBoxes } = this
    this.slots[entry] = slot
    this.oldFlags[entry] = flags[slot]
    for (let i = 0; i < 6; i++) oldBoxes[6 * entry + i] = boxes[6 * slot + i]
  }

  /** The same for the first `count` of `slots`, in one flat loop. */
  recordAll(slots: Uint32Array, count: number): void {
    const first = this.count
    this.reserve((this.count += count))
    const { boxes, flags } = this.instances
    const { slots: listed, oldFlags, oldBoxes } = this
    for (let i = 0, to = 6 * first; i < count; i++, to += 6) {
      const slot = (listed[first + i] = slots[i])
      const from = 6 * slot
      oldFlags[first + i] = flags[slot]
      oldBoxes[to] = boxes[from]
      oldBoxes[to + 1] = boxes[from + 1]
      oldBoxes[to + 2] = boxes[from + 2]
      oldBoxes[to + 3] = boxes[from + 3]
      oldBoxes[to + 4] = boxes[from + 4]
      oldBoxes[to + 5] = boxes[from + 5]
    }
  }

  /** Whether the list holds all that changed after the frame `seenAt`. If not, a reader must start afresh. */
  isCompleteSince(seenAt: number): boolean {
    return seenAt >= this.previousAt
  }

  /** Whether an instance with any of `wanted` left the volume, entered it or changed in it. */
  touches(volume: Volume, wanted: number): boolean {
    const { slots, count, oldBoxes, oldFlags } = this
    const { boxes, flags } = this.instances
    for (let i = 0; i < count; i++) {
      if (oldFlags[i] & wanted && volume.touchesBox(oldBoxes, 6 * i)) return true
      if (flags[slots[i]] & wanted && volume.touchesBox(boxes, 6 * slots[i])) return true
    }
    return false
  }

  private reserve(count: number): void {
    this.slots = grown(this.slots, count)
    this.oldFlags = grown(this.oldFlags, this.slots.length)
    this.oldBoxes = grown(this.oldBoxes, 6 * this.slots.length)
  }
}
