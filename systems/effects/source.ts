import { grown } from '../../src/base/grow.ts'
import type { Context } from '../../src/runtime/system.ts'
import { ITEM, Items } from './items.ts'
import { EffectPass, type EffectPassSpec } from './pass.ts'
import type { Shared, Source } from './shared.ts'
import { Table } from './table.ts'

export interface SourceSpec extends EffectPassSpec {
  /** The texels that an entry of the list takes, and the quads that it stands for. */
  readonly entryTexels: number
  readonly entryQuads: number
}

/** Some items in the order of drawing, and the list of their quads that the vertex shader reads. */
export class Sequence {
  items = new Uint32Array(0)
  count = 0
  /** By place in the order, the item's first entry of the list. One more ends the last. */
  starts = new Uint32Array(1)
  list!: Table
}

/**
 * One kind of effect. Its records are written once a frame and its list once a
 * camera, so a view costs only the draws: one for each run of neighbours in the order.
 */
export abstract class EffectSource implements Source {
  readonly context: Context
  readonly items = new Items()
  readonly records: Table

  protected readonly pass: EffectPass
  /** How much of `records` is in use. */
  protected recordTexels = 0

  private readonly sequence = new Sequence()
  private readonly cameraList: () => Table

  constructor(
    protected readonly shared: Shared,
    private readonly spec: SourceSpec,
  ) {
    const { device } = (this.context = shared.context)
    this.records = new Table(device)
    this.pass = new EffectPass(shared, spec, this.records)
    this.cameraList = this.context.perCamera(() => new Table(device))
    shared.sources.push(this)
  }

  begin(): void {}

  commit(): void {
    if (this.items.count === 0) this.records.dispose()
    else if (this.records.commit(this.recordTexels)) this.shared.changed = true
    if (this.items.differs()) this.shared.changed = true
  }

  beginCamera(): void {
    const { sequence, items } = this
    sequence.count = 0
    sequence.items = grown(sequence.items, items.count)
    // Asking keeps the list, also while nothing is in view.
    if (items.kinds & ITEM.IN_WORLD) sequence.list = this.cameraList()
  }

  append(item: number): number {
    this.sequence.items[this.sequence.count] = item
    return this.sequence.count++
  }

  endOrder(): void {
    if (this.sequence.count > 0) this.fillList(this.sequence)
  }

  prepare(): void {
    if (this.items.count > 0) this.pass.prepare(this.items.kinds)
  }

  draw(first: number, end: number): void {
    this.drawRuns(this.sequence, first, end)
  }

  fillList(sequence: Sequence): void {
    const { items, count, list } = sequence
    const { entryTexels, entryQuads } = this.spec
    const starts = (sequence.starts = grown(sequence.starts, count + 1))
    for (let i = 0; i < count; i++) starts[i + 1] = starts[i] + this.entriesOf(items[i])
    const data = list.reserve(entryTexels * starts[count])
    for (let i = 0; i < count; i++) this.fill(items[i], data, 4 * entryTexels * starts[i])
    if (list.commit(entryTexels * starts[count])) this.shared.changed = true
    this.shared.reserveQuads(entryQuads * starts[count])
  }

  /** A run ends where the depth test changes, or at a sheet that is not among those that its draw binds. */
  drawRuns({ items, starts, list }: Sequence, first: number, end: number): void {
    const { traits, sheets, kinds } = this.items
    const units = this.pass.sheetUnits(kinds)
    for (let next = first; first < end; first = next) {
      let runTraits = traits[items[first]]
      let group = -1
      for (; next < end; next++) {
        const item = items[next]
        const own = sheets[item] < 0 ? group : (sheets[item] / units) | 0
        if ((traits[item] ^ runTraits) & ITEM.ON_TOP || (group >= 0 && own !== group)) break
        runTraits |= traits[item]
        group = own
      }
      const quads = this.spec.entryQuads * (starts[next] - starts[first])
      this.pass.draw(list, starts[first], quads, runTraits | (kinds & ITEM.SOFT), kinds, Math.max(group, 0) * units)
    }
  }

  protected abstract entriesOf(item: number): number

  /** Writes the item's entries, from the float at `at` on. */
  protected abstract fill(item: number, list: Float32Array, at: number): void
}
