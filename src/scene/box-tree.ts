import { emptyBox, enclose, type BoxSet } from './bounds.ts'

/** A leaf is split when it has more slots than this. */
const LEAF_SIZE = 32
/** A branch is rebuilt when one child holds more than this share of it. */
const MOST_SHARE = 0.8

export class BoxNode {
  /** Around all below it: the centre, then the half sizes. Removals leave it loose until the next rebuild. */
  readonly box = new Float64Array(6)
  /** At least every bit that a slot below it has in its flags. */
  kinds = 0
  count = 0
  /** Removals below it since it was built. */
  removed = 0
  /** Both null in a leaf, which has `slots` instead. Centres below `split` along `axis` go to `low`. */
  low: BoxNode | null = null
  high: BoxNode | null = null
  axis = 0
  split = 0
  readonly slots: number[] = []

  constructor(readonly parent: BoxNode | null) {
    emptyBox(this.box)
  }
}

/**
 * A bounding volume hierarchy (BVH) over boxes that stand still. An insertion or a removal touches one path. A branch
 * that has grown lopsided or loose is rebuilt by median splits, as in a scapegoat tree, which averages out to little.
 */
export class BoxTree {
  readonly root = new BoxNode(null)

  private readonly leaves: (BoxNode | null)[] = []

  constructor(private readonly set: BoxSet) {}

  has(slot: number): boolean {
    return slot < this.leaves.length && this.leaves[slot] !== null
  }

  /** Adds the first `count` of `slots`. None may be in the tree. */
  insertAll(slots: Uint32Array, count: number): void {
    if (count === 0) return
    while (this.leaves.length < this.set.flags.length) this.leaves.push(null)
    if (count > LEAF_SIZE && 4 * count > this.root.count) this.rebuild(this.root, Array.from(slots.subarray(0, count)))
    else for (let i = 0; i < count; i++) this.insert(slots[i])
  }

  remove(slot: number): void {
    const leaf = this.leaves[slot] as BoxNode
    const { slots } = leaf
    slots[slots.indexOf(slot)] = slots[slots.length - 1]
    slots.pop()
    this.leaves[slot] = null
    for (let node: BoxNode | null = leaf; node; node = node.parent) {
      node.count--
      node.removed++
    }
  }

  /** Tightens the tree after many removals. The boxes of the slots still in it must be as they were. */
  tidy(): void {
    if (this.root.removed > this.root.count) this.rebuild(this.root, [])
  }

  private insert(slot: number): void {
    const { boxes, flags } = this.set
    let unfit: BoxNode | null = null
    for (let node = this.root; ;) {
      enclose(node.box, boxes, 6 * slot)
      node.kinds |= flags[slot]
      node.count++
      if (!node.low || !node.high) {
        node.slots.push(slot)
        this.leaves[slot] = node
        if (node.count > LEAF_SIZE) unfit ??= node
        break
      }
      const child = boxes[6 * slot + node.axis] < node.split ? node.low : node.high
      if (node.count > 4 * LEAF_SIZE && child.count > MOST_SHARE * node.count) unfit ??= node
      node = child
    }
    if (unfit) this.rebuild(unfit, [])
  }

  /** Builds a branch afresh from its own slots and those in `slots`. */
  private rebuild(branch: BoxNode, slots: number[]): void {
    const gather = (node: BoxNode | null): void => {
      if (!node) return
      for (const slot of node.slots) slots.push(slot)
      gather(node.low)
      gather(node.high)
    }
    gather(branch)
    this.build(branch, slots, 0, slots.length)
  }

  private build(node: BoxNode, slots: number[], first: number, end: number): void {
    const { boxes, flags } = this.set
    emptyBox(node.box)
    node.count = end - first
    node.kinds = node.removed = node.slots.length = 0
    node.low = node.high = null
    if (node.count <= LEAF_SIZE) {
      for (let i = first; i < end; i++) {
        enclose(node.box, boxes, 6 * slots[i])
        node.kinds |= flags[slots[i]]
        node.slots.push(slots[i])
        this.leaves[slots[i]] = node
      }
      return
    }
    const middle = (first + end) >> 1
    node.axis = widestAxis(boxes, slots, first, end)
    select(boxes, node.axis, slots, first, end - 1, middle)
    node.split = boxes[6 * slots[middle] + node.axis]
    this.build((node.low = new BoxNode(node)), slots, first, middle)
    this.build((node.high = new BoxNode(node)), slots, middle, end)
    enclose(node.box, node.low.box, 0)
    enclose(node.box, node.high.box, 0)
    node.kinds = node.low.kinds | node.high.kinds
  }
}

/** The axis along which the centres spread most, judged from a sample of them. */
function widestAxis(boxes: Float64Array, slots: number[], first: number, end: number): number {
  const stride = ((end - first) >> 6) | 1
  let widest = 0
  let width = -1
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity
    let most = -Infinity
    for (let i = first; i < end; i += stride) {
      least = Math.min(least, boxes[6 * slots[i] + axis])
      most = Math.max(most, boxes[6 * slots[i] + axis])
    }
    if (most - least > width) widest = axis
    width = Math.max(width, most - least)
  }
  return widest
}

/** Quickselect: orders the slots from `left` to `right` so that the one at `nth` parts lower centres from higher. */
function select(boxes: Float64Array, axis: number, slots: number[], left: number, right: number, nth: number): void {
  while (left < right) {
    const pivot = boxes[6 * slots[nth] + axis]
    let i = left
    let j = right
    while (i <= j) {
      while (boxes[6 * slots[i] + axis] < pivot) i++
      while (boxes[6 * slots[j] + axis] > pivot) j--
      if (i > j) break
      const slot = slots[i]
      slots[i++] = slots[j]
      slots[j--] = slot
    }
    if (j < nth) left = i
    if (nth < i) right = j
  }
}
