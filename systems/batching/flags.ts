import { INSTANCE, type Instances } from '../../src/scene/instances.ts'

const { OPAQUE, CASTS, FADING, DIMS } = INSTANCE

/** The flags of an instance whose Tint lets some light through it. */
export function faded(flags: number, visible: boolean, keepsShadow: boolean): number {
  const shadow = keepsShadow ? flags & CASTS : visible && flags & CASTS ? DIMS : 0
  return visible ? (flags & ~(OPAQUE | CASTS)) | (flags & OPAQUE ? FADING : 0) | shadow : shadow
}

/** Sets slots' flags, and keeps `Instances.shown` and `kinds` in step without looking at every slot. */
export class FlagCounts {
  /** By a value of the flags, how many slots have it. */
  private readonly counts = new Int32Array(2 * DIMS)
  private changed = false

  constructor(private readonly instances: Instances) {}

  set(slot: number, now: number): void {
    const { flags } = this.instances
    this.counts[flags[slot]]--
    this.counts[now]++
    this.changed ||= now !== flags[slot]
    flags[slot] = now
  }

  publish(): void {
    if (!this.changed) return
    const { instances, counts } = this
    this.changed = false
    instances.shown = instances.kinds = 0
    for (let flags = 1; flags < counts.length; flags++) {
      instances.shown += counts[flags]
      if (counts[flags] > 0) instances.kinds |= flags
    }
  }
}
