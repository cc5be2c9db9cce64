import { grown } from '../../src/base/grow.ts'

/** An asset's lists that are longer than this are data, which the asset's `revision` stands for. */
const LONGEST_LIST = 16

/** Tells whether a series of values is the same as it last was. It makes no garbage while it is. */
export class Snapshot {
  private numbers = new Float64Array(0)
  private readonly things: unknown[] = []
  private numberCount = 0
  private thingCount = 0
  private lastNumberCount = -1
  private differs = false

  /** A number that is not whole is best given through `list` or `cell`, since passing it would box it. */
  thing(value: unknown): void {
    if (this.thingCount < this.things.length && Object.is(this.things[this.thingCount], value)) this.thingCount++
    else {
      this.things[this.thingCount++] = value
      this.differs = true
    }
  }

  list(values: ArrayLike<number>, start = 0, end = values.length): void {
    const numbers = (this.numbers = grown(this.numbers, this.numberCount + end - start))
    for (let i = start; i < end; i++, this.numberCount++) {
      // NaN is never the same, which errs on the safe side.
      if (numbers[this.numberCount] === values[i]) continue
      numbers[this.numberCount] = values[i]
      this.differs = true
    }
  }

  /** One entry of a component's column: a list by its content, and an asset by its identity and its own fields. */
  cell(column: readonly unknown[], index: number): void {
    if (typeof column[index] === 'number') return this.list(column as number[], index, index + 1)
    const value = column[index]
    if (isList(value)) return this.content(value)
    this.thing(value)
    if (typeof value !== 'object') return
    for (const name in value) {
      const field = (value as Record<string, unknown>)[name]
      if (!isList(field) || field.length > LONGEST_LIST) this.thing(field)
      else for (let i = 0; i < field.length; i++) this.thing(field[i])
    }
  }

  /** Ends the series, and says whether it differed from the last one. */
  end(): boolean {
    const differs = this.differs || this.numberCount !== this.lastNumberCount || this.thingCount !== this.things.length
    this.lastNumberCount = this.numberCount
    if (differs) this.things.length = this.thingCount
    this.numberCount = this.thingCount = 0
    this.differs = false
    return differs
  }

  private content(values: readonly unknown[]): void {
    this.thing(values.length)
    for (let i = 0; i < values.length; i++) this.cell(values, i)
  }
}

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value) || ArrayBuffer.isView(value)
}
