import { grown } from '../../src/base/grow.ts'
import { radixSort } from '../../src/base/radix-sort.ts'
import { MAX_ORDER, type EffectFields } from '../../src/components/effect-fields.ts'
import type { Table } from '../../src/components/store.ts'

/** Bits of `Items.traits`. An item that is hidden or invalid is neither in the world nor in the HUD. */
export const ITEM = {
  IN_WORLD: 1,
  IN_HUD: 2,
  ON_TOP: 4,
  LIT: 8,
  SOFT: 16,
  LABEL: 32,
  /** It is parallel to the screen, within `spans` of its box's centre. */
  FLAT: 64,
  /** It reaches further beyond its box than `PIXEL_MARGIN`. */
  UNBOUNDED: 128,
  /** It only adds light. */
  ADDS: 256,
  /** Its width is in pixels. */
  IN_PIXELS: 512,
} as const

/** Pixels by which an item may reach beyond its box, as a line does whose width is in pixels. */
export const PIXEL_MARGIN = 4

/** What is on top comes after all that is not. */
export const ON_TOP_ORDER = 2 * MAX_ORDER + 1

/** That of the FNV hash. */
const PRIME = 16777619

/** The things of one kind that a frame sorts and draws, by index: sprites and labels, emitters, or lines. */
export class Items {
  count = 0
  /** Every bit that any item has in `traits`. */
  kinds = 0
  traits = new Uint32Array(0)
  entities = new Uint32Array(0)
  layers = new Int32Array(0)
  orders = new Int32Array(0)
  /** The sheet that it reads, or −1. */
  sheets = new Int32Array(0)
  /** World boxes, 6 doubles each: the centre, then the half sizes. */
  boxes = new Float64Array(0)
  /** Of a flat item: its half width and its half height. */
  spans = new Float32Array(0)
  /** The point by which it is sorted, 3 doubles each. */
  centres = new Float64Array(0)

  private readonly hash = new Int32Array(1)
  private ranks = new Uint32Array(0)
  private ranked = new Uint32Array(0)
  private stale = false

  /** Starts a frame with `count` hidden items. */
  reset(count: number): void {
    this.stale ||= count !== this.count
    this.count = count
    this.kinds = 0
    this.traits = grown(this.traits, count).fill(0)
    this.entities = grown(this.entities, count)
    this.layers = grown(this.layers, count)
    this.orders = grown(this.orders, count)
    this.sheets = grown(this.sheets, count).fill(-1)
    this.boxes = grown(this.boxes, 6 * count)
    this.spans = grown(this.spans, 2 * count)
    this.centres = grown(this.centres, 3 * count)
    this.ranks = grown(this.ranks, count)
  }

  show(
    item: number,
    { store, addedAt }: Pick<Table<EffectFields>, 'store' | 'addedAt'>,
    e: number,
    traits: number,
  ): void {
    const onTop = store.onTop[e]
    // What is on top is not softened by the surfaces that it shows through.
    this.kinds |= this.traits[item] = onTop ? (traits | ITEM.ON_TOP) & ~ITEM.SOFT : traits
    this.entities[item] = e
    this.layers[item] = store.layers[e]
    this.orders[item] = store.order[e] + (onTop ? ON_TOP_ORDER : 0)
    const rank = addedAt[e] + (traits & ITEM.LABEL ? 2 ** 29 : 0)
    this.stale ||= rank !== this.ranks[item]
    this.ranks[item] = rank
  }

  /** Sets an item's box from its least corner and then its greatest. */
  enclose(item: number, corners: Float64Array): void {
    for (let i = 0; i < 3; i++) {
      this.boxes[6 * item + i] = (corners[3 + i] + corners[i]) / 2
      this.boxes[6 * item + 3 + i] = (corners[3 + i] - corners[i]) / 2
    }
  }

  /** The items in the order in which those at one depth are drawn: labels last, and otherwise oldest first. */
  byRank(): Uint32Array {
    if (this.stale) this.rank()
    return this.ranked
  }

  /** Whether what is shown, to whom, or in what order, has changed since the last call. */
  differs(): boolean {
    const { count, traits, layers, orders, ranks } = this
    let hash = 0
    for (let i = 0; i < count; i++) {
      if (traits[i] === 0) continue
      hash = Math.imul(Math.imul(hash ^ (1024 * i + traits[i]), PRIME) ^ layers[i], PRIME)
      hash = Math.imul(Math.imul(hash ^ orders[i], PRIME) ^ ranks[i], PRIME)
    }
    const differs = hash !== this.hash[0]
    this.hash[0] = hash
    return differs
  }

  private rank(): void {
    const ranked = (this.ranked = grown(this.ranked, this.count))
    for (let i = 0; i < this.count; i++) ranked[i] = i
    radixSort(ranked, this.count, this.ranks)
    this.stale = false
  }
}
