import type { Blend } from './source-set.ts'

/** A source that has gone this many frames without use is not shown again until it is up to date. */
export const RESTED_FRAMES = 4

/** A place for one source map. */
export class Slot<Storage> {
  /** The index of its direction, or -1. */
  source = -1
  /** Whether it holds a whole picture that may be shown. */
  usable = false
  /** The revision of the light and the BRDF at which its last bake began. */
  revision = -1
  /** Rows of the bake under way that are done. */
  rows = 0
  wantedAt = -Infinity
  /** Its largest weight in the frame `wantedAt`. */
  weight = 0
  /** The frame in which its last bake ended. */
  bakedAt = 0

  constructor(readonly storage: Storage) {}
}

/** Decides which source maps of one lobe are kept, and which is baked next. */
export class SourceCache<Storage> {
  readonly slots: Slot<Storage>[] = []
  /** For the blend last asked for. Null where there was no room. */
  readonly wanted: (Slot<Storage> | null)[] = [null, null, null]

  constructor(private readonly create: () => Storage) {}

  /**
   * Finds or makes room for a blend's sources, in at most `capacity` slots. What was wanted in this frame or the last
   * may be another camera's, and makes room only if every bake is done `atOnce`.
   */
  want(blend: Blend, frame: number, revision: number, capacity: number, atOnce: boolean): void {
    const { slots, wanted } = this
    // Those that are there are marked first, so that none of them makes room for another.
    for (let i = 0; i < 3; i++) wanted[i] = this.find(blend, i, frame, revision)
    for (let i = 0; i < 3; i++) {
      wanted[i] ??= this.find(blend, i, frame, revision)
      if (wanted[i]) continue
      let oldest: Slot<Storage> | undefined
      for (let s = 0; s < slots.length; s++) {
        const spare = atOnce ? !wanted.includes(slots[s]) : slots[s].wantedAt < frame - 1
        if (spare && (!oldest || slots[s].wantedAt < oldest.wantedAt)) oldest = slots[s]
      }
      const worthKeeping = !oldest || oldest.wantedAt >= frame - 1 || (oldest.usable && oldest.revision === revision)
      if (worthKeeping && slots.length < capacity) slots.push((oldest = new Slot(this.create())))
      if (!oldest) continue
      oldest.source = blend.sources[i]
      oldest.usable = false
      oldest.revision = -1
      oldest.rows = 0
      wanted[i] = this.find(blend, i, frame, revision)
    }
  }

  /** Stops showing what is there, after a change too large to ease over. */
  forget(): void {
    for (let s = 0; s < this.slots.length; s++) {
      this.slots[s].usable = false
      this.slots[s].revision = -1
      this.slots[s].rows = 0
    }
  }

  private find(blend: Blend, corner: number, frame: number, revision: number): Slot<Storage> | null {
    for (let s = 0; s < this.slots.length; s++) {
      const slot = this.slots[s]
      if (slot.source !== blend.sources[corner]) continue
      if (slot.revision !== revision && frame - slot.wantedAt > RESTED_FRAMES) {
        slot.usable = false
        slot.rows = 0
      }
      slot.weight = Math.max(blend.weights[corner], slot.wantedAt === frame ? slot.weight : 0)
      slot.wantedAt = frame
      return slot
    }
    return null
  }
}

/** How soon a slot should be baked; 0 is not at all. A bake under way comes first, then what is missing, then what is oldest. */
export function urgencyOf(slot: Slot<unknown>, frame: number, revision: number): number {
  if (slot.wantedAt < frame - 1) return 0
  if (slot.rows > 0) return 4
  if (!slot.usable) return 2 + slot.weight
  return slot.revision === revision ? 0 : 1 - 1 / (2 + (frame - slot.bakedAt) * (0.2 + slot.weight))
}
