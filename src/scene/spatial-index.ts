import { grown } from '../base/grow.ts'
import type { BoxSet, Volume } from './bounds.ts'
import { BoxTree, type BoxNode } from './box-tree.ts'
import type { ChangeList } from './change-list.ts'

/** A slot that has not changed for this many frames goes into the tree. */
const SETTLING_FRAMES = 32
/** So many that appear in one frame are a level being loaded, and go into the tree at once. Fewer may be bullets. */
const BULK = 256

/**
 * Finds the boxes that may touch a frustum or a sphere. Those that stand still are in a tree. Those that move are in a
 * plain list, as testing each costs less than keeping a tree up to date. It needs no GPU.
 */
export class SpatialIndex {
  readonly tree: BoxTree
  /** The first `movingCount` are the slots that are not in the tree. Some may have been emptied. */
  moving = new Uint32Array(0)
  movingCount = 0
  /** What the last `gather` found. */
  gathered = new Uint32Array(0)

  /** A bit per slot: whether it is in `moving`, and whether the search in hand has found it. */
  private movingBits = new Int32Array(0)
  private foundBits = new Int32Array(0)
  private settledAt = 0

  constructor(private readonly set: BoxSet) {
    this.tree = new BoxTree(set)
  }

  /** Takes in a frame's changes. `changedAt` holds, by slot, the frame of its last change. */
  follow({ slots, count, oldFlags }: ChangeList, changedAt: Uint32Array, frame: number): void {
    const { flags } = this.set
    const { tree } = this
    if (this.moving.length < flags.length) this.reserve(flags.length)
    const { movingBits, moving, gathered: newcomers } = this
    let arrived = 0
    for (let i = 0; i < count; i++) {
      const slot = slots[i]
      if (movingBits[slot >> 5] & (1 << slot)) continue
      if (tree.has(slot)) tree.remove(slot)
      if (flags[slot] === 0) continue
      if (oldFlags[i] === 0) newcomers[arrived++] = slot
      else this.addMoving(slot)
    }
    tree.tidy()
    if (arrived >= BULK) tree.insertAll(newcomers, arrived)
    else for (let i = 0; i < arrived; i++) this.addMoving(newcomers[i])

    if (frame - this.settledAt < SETTLING_FRAMES) return
    const { movingCount } = this
    let resting = (this.movingCount = 0)
    for (let i = 0; i < movingCount; i++) {
      const slot = moving[i]
      movingBits[slot >> 5] &= ~(1 << slot)
      if (flags[slot] === 0) continue
      if (changedAt[slot] > this.settledAt) this.addMoving(slot)
      else newcomers[resting++] = slot
    }
    tree.insertAll(newcomers, resting)
    this.settledAt = frame
  }

  /**
   * Fills `gathered`, in rising order, with every slot that has any of `wanted` and touches the volume, and with some
   * that do not: the caller tests each. Returns how many.
   */
  gather(volume: Volume, wanted: number): number {
    const { movingBits, foundBits, gathered } = this
    this.mark(this.tree.root, volume, wanted)
    let count = 0
    for (let word = 0; word < foundBits.length; word++) {
      let bits = foundBits[word] | movingBits[word]
      if (bits === 0) continue
      foundBits[word] = 0
      for (let slot = 32 * word; bits !== 0; bits >>>= 1, slot++) if (bits & 1) gathered[count++] = slot
    }
    return count
  }

  private mark(node: BoxNode, volume: Volume, wanted: number): void {
    if (node.count === 0 || (node.kinds & wanted) === 0 || !volume.touchesBox(node.box, 0)) return
    const { slots, low, high } = node
    for (let i = 0; i < slots.length; i++) this.foundBits[slots[i] >> 5] |= 1 << slots[i]
    if (low) this.mark(low, volume, wanted)
    if (high) this.mark(high, volume, wanted)
  }

  private addMoving(slot: number): void {
    this.movingBits[slot >> 5] |= 1 << slot
    this.moving[this.movingCount++] = slot
  }

  private reserve(slots: number): void {
    this.moving = grown(this.moving, slots)
    this.gathered = grown(this.gathered, this.moving.length)
    this.movingBits = grown(this.movingBits, Math.ceil(this.moving.length / 32))
    this.foundBits = grown(this.foundBits, this.movingBits.length)
  }
}
