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
    if (entry === this.slots.length) this.grow()
    const { boxes, flags } = this.instances
    const { oldBoxes } = this
    this.slots[entry] = slot
    this.oldFlags[entry] = flags[slot]
    for (let i = 0; i < 6; i++) oldBoxes[6 * entry + i] = boxes[6 * slot + i]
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

  private grow(): void {
    this.slots = grown(this.slots, this.count + 15)
    this.oldFlags = grown(this.oldFlags, this.slots.length)
    this.oldBoxes = grown(this.oldBoxes, 6 * this.slots.length)
  }
}
