import { grown } from './grow.ts'

/** A set of ids that a loop can run through: the first `count` of `ids`, in no particular order. */
export class IdList {
  ids = new Uint32Array(0)
  count = 0
  /** By id: its index in `ids`, plus one. */
  private places = new Int32Array(0)

  has(id: number): boolean {
    return id < this.places.length && this.places[id] > 0
  }

  /** Adds the id, or takes it out. */
  toggle(id: number, present: boolean): void {
    if (present === this.has(id)) return
    if (present) {
      this.ids = grown(this.ids, this.count + 1)
      this.places = grown(this.places, id + 1)
      this.ids[this.count++] = id
      this.places[id] = this.count
    } else {
      const last = this.ids[--this.count]
      this.ids[this.places[id] - 1] = last
      this.places[last] = this.places[id]
      this.places[id] = 0
    }
  }
}
