/** A rectangle of an atlas, in texels. */
export interface Block {
  x: number
  y: number
  readonly width: number
  readonly height: number
}

/** Packs blocks into a square, in rows of equal height. */
export class Shelves {
  private readonly shelves: { y: number; height: number; used: number }[] = []
  private top = 0

  constructor(readonly side: number) {}

  /** Gives the block a place whose coordinates are multiples of `alignment`. False if there is none. */
  place(block: Block, alignment: number): boolean {
    const aligned = (value: number): number => Math.ceil(value / alignment) * alignment
    const height = aligned(block.height)
    let shelf = this.shelves.find(
      (row) => row.height === height && row.y % alignment === 0 && aligned(row.used) + block.width <= this.side,
    )
    if (!shelf) {
      if (aligned(this.top) + height > this.side || block.width > this.side) return false
      this.shelves.push((shelf = { y: aligned(this.top), height, used: 0 }))
      this.top = shelf.y + height
    }
    block.x = aligned(shelf.used)
    block.y = shelf.y
    shelf.used = block.x + block.width
    return true
  }
}

/**
 * Packs the blocks afresh, tallest first, into the least square from `side` to `maxSide` that leaves room to spare.
 * `left` holds those that even the largest has no place for.
 */
export function repack<T extends Block>(
  blocks: T[],
  side: number,
  maxSide: number,
  alignmentOf: (block: T) => number,
): { shelves: Shelves; left: T[] } {
  blocks.sort((a, b) => b.height - a.height || b.width - a.width)
  const area = blocks.reduce((sum, { width, height }) => sum + width * height, 0)
  for (; ; side *= 2) {
    if (side < maxSide && area > 0.75 * side * side) continue
    const shelves = new Shelves(side)
    const left = blocks.filter((block) => !shelves.place(block, alignmentOf(block)))
    if (left.length === 0 || side >= maxSide) return { shelves, left }
  }
}
