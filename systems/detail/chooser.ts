import type { Geometry } from '../../src/assets/geometry.ts'
import { grown } from '../../src/base/grow.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Batch } from '../../src/scene/batches.ts'
import { Ladder } from './ladders.ts'
import { VIEWER, Viewers } from './viewers.ts'

/** A mesh goes to a coarser level only with this much to spare, so that one on the brink does not flicker. */
const HYSTERESIS = 1.1

/** Gives each mesh the coarsest level that every camera allows. A mesh is looked at again only when that may have changed. */
export class Chooser {
  readonly viewers: Viewers

  private readonly byGeometry = new Map<Geometry, Ladder>()
  private ladders: Ladder[] = []
  /** By slot: its ladder; the batch that it had when its level was chosen; and the viewers' drift until which that holds. */
  private readonly ladderOf: (Ladder | null)[] = []
  private readonly batchOf: (Batch | null)[] = []
  private holdsUntil = new Float64Array(0)
  private chosenAt = new Uint32Array(0)
  private scannedAt = -1
  private seenAt = -1
  /** Whether a level has changed since this was last cleared. */
  private changed = false

  constructor(private readonly context: Context) {
    this.viewers = new Viewers(context)
  }

  /** Before batching: follows the cameras, the meshes that have moved, and the levels that have come or gone. */
  beforeBatching(frame: Frame): void {
    const { instances, transforms, number } = frame
    const { drift } = this.viewers
    let afresh = this.viewers.update() || this.seenAt !== number - 1
    let unused = false
    for (let i = 0; i < this.ladders.length; i++) {
      if (this.ladders[i].users === 0) unused = true
      else if (this.ladders[i].update(this.context)) afresh = true
    }
    if (unused) this.dropUnused()
    this.reserve(instances.count)
    if (afresh || drift[0] !== this.scannedAt) {
      const { holdsUntil } = this
      for (let slot = 0; slot < instances.count; slot++) if (afresh || holdsUntil[slot] <= drift[0]) this.choose(slot)
      this.scannedAt = drift[0]
    }
    for (let i = 0; i < transforms.movedCount; i++) {
      const slot = instances.slotOf(transforms.moved[i])
      if (slot >= 0 && this.chosenAt[slot] !== number) this.choose(slot)
    }
    this.seenAt = number
  }

  /** After it: follows the meshes that came, went or were given something else. A new one is whole in its first frame. */
  afterBatching({ instances, changes, number, blocking }: Frame): void {
    this.reserve(instances.entities.length)
    this.changed = false
    for (let i = 0; i < changes.count; i++) {
      const slot = changes.slots[i]
      const settled = this.chosenAt[slot] === number && changes.oldFlags[i] !== 0
      if (!settled || this.batchOf[slot] !== instances.batches[slot]) this.choose(slot)
    }
    if (this.changed && blocking) this.context.unfinished()
  }

  /** Makes every mesh whole, and forgets them all. */
  clear(): void {
    const { instances } = this.context.frame
    for (let slot = 0; slot < instances.count; slot++) instances.substitute(slot, null)
    this.ladderOf.length = this.batchOf.length = this.ladders.length = 0
    this.byGeometry.clear()
    this.seenAt = -1
  }

  get started(): boolean {
    return this.seenAt >= 0
  }

  private choose(slot: number): void {
    const { instances, transforms, number } = this.context.frame
    const e = instances.entities[slot]
    const batch = (this.batchOf[slot] = instances.batches[slot])
    const ladder = this.follow(slot, batch && this.context.tables.Mesh.store.geometry[e])
    this.chosenAt[slot] = number
    this.holdsUntil[slot] = Infinity
    if (!batch) return
    // A vertex shader needs every vertex, however flat the mesh is.
    const whole = !ladder?.levels.length || !transforms.valid[e] || !!batch.material.custom?.shader.vertex
    const geometry = whole ? null : this.levelOf(slot, ladder)
    this.changed ||= geometry !== instances.substitutes[slot]
    instances.substitute(slot, geometry)
  }

  private levelOf(slot: number, { levels, sphere }: Ladder): Geometry | null {
    const { frame, tables } = this.context
    const { data, count, drift } = this.viewers
    const e = frame.instances.entities[slot]
    const m = frame.transforms.matrices
    const at = 12 * e
    let squared = 0
    for (let i = at; i < at + 3; i++)
      squared = Math.max(squared, m[i] * m[i] + m[i + 4] * m[i + 4] + m[i + 8] * m[i + 8])
    const scale = Math.sqrt(squared)
    const x = m[at] * sphere[0] + m[at + 1] * sphere[1] + m[at + 2] * sphere[2] + m[at + 3]
    const y = m[at + 4] * sphere[0] + m[at + 5] * sphere[1] + m[at + 6] * sphere[2] + m[at + 7]
    const z = m[at + 8] * sphere[0] + m[at + 9] * sphere[1] + m[at + 10] * sphere[2] + m[at + 11]

    let allowed = Infinity
    for (let v = 0; v < VIEWER.SIZE * count; v += VIEWER.SIZE) {
      if ((data[v + VIEWER.LAYERS] & tables.Mesh.store.layers[e]) === 0) continue
      const away = Math.sqrt((x - data[v]) ** 2 + (y - data[v + 1]) ** 2 + (z - data[v + 2]) ** 2)
      const distance = Math.max(away - scale * sphere[3] - data[v + VIEWER.REACH], 0)
      allowed = Math.min(allowed, data[v + VIEWER.FLAT] + data[v + VIEWER.SLOPE] * distance)
    }
    // What no camera sees may be in a capture.
    if (allowed < 0 || allowed === Infinity) return null

    const present = frame.instances.substitutes[slot]
    let level = levels.length - 1
    while (level >= 0 && levels[level].geometry !== present) level--
    while (level >= 0 && scale * levels[level].error > allowed) level--
    while (level + 1 < levels.length && HYSTERESIS * scale * levels[level + 1].error < allowed) level++
    const above = level >= 0 ? allowed - scale * levels[level].error : Infinity
    const below = level + 1 < levels.length ? HYSTERESIS * scale * levels[level + 1].error - allowed : Infinity
    this.holdsUntil[slot] = drift[0] + Math.min(above, below)
    return level >= 0 ? levels[level].geometry : null
  }

  /** Gives the slot the ladder of its geometry. */
  private follow(slot: number, geometry: Geometry | null): Ladder | null {
    const old = this.ladderOf[slot]
    if (old?.geometry === geometry) return old
    if (old) old.users--
    if (geometry?.kind !== 'geometry') return (this.ladderOf[slot] = null)
    let ladder = this.byGeometry.get(geometry)
    if (!ladder) {
      this.byGeometry.set(geometry, (ladder = new Ladder(geometry)))
      this.ladders.push(ladder)
    }
    if (ladder.users++ === 0) ladder.update(this.context)
    return (this.ladderOf[slot] = ladder)
  }

  private dropUnused(): void {
    for (const { geometry, users } of this.ladders) if (users === 0) this.byGeometry.delete(geometry)
    this.ladders = [...this.byGeometry.values()]
  }

  private reserve(slots: number): void {
    this.holdsUntil = grown(this.holdsUntil, slots)
    this.chosenAt = grown(this.chosenAt, slots)
    while (this.ladderOf.length < slots) this.ladderOf.push(null)
    while (this.batchOf.length < slots) this.batchOf.push(null)
  }
}
