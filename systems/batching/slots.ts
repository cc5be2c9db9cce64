import { grown } from '../../src/base/grow.ts'
import type { Batch } from '../../src/scene/batches.ts'
import type { Instances } from '../../src/scene/instances.ts'

/** Hands out the instance table's slots, the lowest free one first, and keeps each batch's list of its own. */
export class Slots {
  /** Free slots below `instances.count`: how many, and a slot that none is below. */
  private freeCount = 0
  private lowestFree = 0
  /** By slot, its place in its batch's `slots`. */
  private places = new Uint32Array(0)

  constructor(private readonly instances: Instances) {}

  /** −1 if the device holds no more. */
  take(entity: number): number {
    const { instances } = this
    let slot = instances.count
    if (this.freeCount > 0) {
      slot = instances.entities.indexOf(0, this.lowestFree)
      this.freeCount--
    } else if (slot === instances.capacity) return -1
    else if (++instances.count > instances.entities.length) this.grow()
    this.lowestFree = slot + 1
    instances.entities[slot] = entity
    instances.slotsPlusOne = grown(instances.slotsPlusOne, entity + 1)
    instances.slotsPlusOne[entity] = slot + 1
    return slot
  }

  free(slot: number): void {
    const { instances } = this
    instances.slotsPlusOne[instances.entities[slot]] = instances.entities[slot] = 0
    this.lowestFree = Math.min(this.lowestFree, slot)
    this.freeCount++
    while (instances.count > 0 && instances.entities[instances.count - 1] === 0) {
      instances.count--
      this.freeCount--
    }
  }

  moveTo(slot: number, batch: Batch | null): void {
    const { batches } = this.instances
    const old = batches[slot]?.slots
    const last = old?.pop()
    if (old && last !== undefined && last !== slot) old[(this.places[last] = this.places[slot])] = last
    if (batch) this.places[slot] = batch.slots.push(slot) - 1
    batches[slot] = batch
  }

  private grow(): void {
    const { instances } = this
    instances.reserve(Math.ceil(1.5 * instances.count))
    this.places = grown(this.places, instances.entities.length)
  }
}
