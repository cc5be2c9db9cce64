import type { Geometry } from '../../src/assets/geometry.ts'
import { grown } from '../../src/base/grow.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import type { MaterialRecord } from '../../src/material/material-record.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { Body, SceneChanges, Shape } from './messages.ts'
import { PaintFeed } from './paint-feed.ts'

/** Seconds for which a mesh must keep still to count as at rest: after one change, and after a run of them. */
const REST = { ONCE: 0.1, MOVING: 0.5 }
/** The most meshes in one request, which bounds the time that a frame spends on it. */
const MAX_BODIES = 2000

interface SentShape {
  readonly id: number
  readonly geometry: Geometry
  readonly revision: number
  users: number
}

/** What the solver was last told of a slot. */
interface Sent {
  readonly entity: number
  readonly shape: SentShape
  readonly material: MaterialRecord
  readonly flags: number
  readonly frame: number
}

/**
 * Tells the solver of the meshes that are at rest. One that is on the move is left out until it stops, since probes
 * that lagged behind it would make it flicker. It receives light all the same.
 */
export class SceneFeed {
  /** Whether meshes at rest were held back, to keep the request small. */
  crowded = false

  private readonly paints: PaintFeed
  private shapes = new Map<number, Shape | null>()
  private bodies = new Map<number, Body | null>()
  private readonly sentShapes = new Map<Geometry, SentShape>()
  private shapeIds = 0

  /** By slot: what the solver has, when its present run of changes began, and when it will count as at rest. */
  private readonly sent: (Sent | undefined)[] = []
  private restlessSince = new Float64Array(0)
  private restsAt = new Float64Array(0)
  private readonly restless: number[] = []
  private readonly retinted = new Set<number>()
  private hadTints = false
  private layers = 0
  private clock = 1

  constructor(private readonly context: Context) {
    this.paints = new PaintFeed(context)
  }

  get hasChanges(): boolean {
    return this.shapes.size + this.paints.outbox.size + this.bodies.size > 0
  }

  /** Whether textures are still being read, without which the changes cannot be sent. */
  get waiting(): boolean {
    return this.paints.swatches.pending
  }

  /** Notes what changed. Call it in every frame. */
  watch(seconds: number): void {
    const { instances, changes, tints } = this.context.frame
    this.clock += seconds
    this.restlessSince = grown(this.restlessSince, instances.count)
    this.restsAt = grown(this.restsAt, instances.count)
    for (let i = 0; i < changes.count; i++) this.disturb(changes.slots[i])
    for (let i = 0; tints && i < tints.changedCount; i++) {
      const slot = instances.slotOf(tints.changed[i])
      if (slot >= 0 && this.sent[slot]) this.retinted.add(slot)
    }
    if (this.hadTints && !tints) for (let slot = 0; slot < this.sent.length; slot++) this.retinted.add(slot)
    this.hadTints = tints !== null
  }

  /** Gathers the changes that are due, among the meshes on these layers. */
  collect(layers: number): void {
    const { instances, blocking } = this.context.frame
    const { restless, clock } = this
    if (layers !== this.layers) {
      this.layers = layers
      for (let slot = 0; slot < instances.count; slot++) this.disturb(slot)
      this.restsAt.fill(clock)
    }
    this.crowded = false
    let kept = 0
    for (let i = 0; i < restless.length; i++) {
      const slot = restless[i]
      const resting = blocking || clock >= this.restsAt[slot]
      const waits = this.counts(slot) && !(resting && this.bodies.size < MAX_BODIES)
      if (waits) restless[kept++] = slot
      if (waits && resting) this.crowded = true
      else if (!this.counts(slot) || (waits && clock - this.restlessSince[slot] > REST.ONCE)) this.remove(slot)
      else if (!waits) this.put(slot)
      if (!waits) this.restlessSince[slot] = 0
    }
    while (restless.length > kept) restless.pop()
    if (this.retinted.size > 0) {
      for (const slot of this.retinted) if (this.sent[slot] && this.restlessSince[slot] === 0) this.put(slot)
      this.retinted.clear()
    }
    this.paints.collect(clock)
  }

  take(): SceneChanges {
    const { shapes, paints, bodies } = this
    const changes = { shapes, paints: paints.outbox, bodies, swatches: paints.swatches.outbox }
    ;[this.shapes, paints.outbox, this.bodies, paints.swatches.outbox] = [new Map(), new Map(), new Map(), new Map()]
    return changes
  }

  dispose(): void {
    this.paints.swatches.dispose()
  }

  private disturb(slot: number): void {
    const sent = this.sent[slot]
    if (sent ? this.counts(slot) && this.isAsSent(slot, sent) : !this.counts(slot)) return
    const again = this.restlessSince[slot] > 0
    this.restsAt[slot] = this.clock + (again ? REST.MOVING : REST.ONCE)
    if (again) return
    this.restlessSince[slot] = this.clock
    this.restless.push(slot)
  }

  /** Blended meshes let light through, and a shader may have moved a deformed mesh anywhere. */
  private counts(slot: number): boolean {
    const { batches, flags, layers } = this.context.frame.instances
    const batch = batches[slot]
    if (!batch || !(flags[slot] & INSTANCE.OPAQUE) || !(layers[slot] & this.layers)) return false
    return batch.geometry.triangles > 0 && !batch.deformed && !(batch.material.features & MATERIAL.DISPLACED)
  }

  /** A new level of detail is among a frame's changes, and is none of the solver's business. */
  private isAsSent(slot: number, { entity, shape, material, flags, frame }: Sent): boolean {
    const { instances, transforms } = this.context.frame
    const geometry = this.context.tables.Mesh.store.geometry[entity]
    const sameMesh = geometry === shape.geometry && geometry.revision === shape.revision
    const samePlace = instances.entities[slot] === entity && transforms.movedAt[entity] <= frame
    return sameMesh && samePlace && instances.flags[slot] === flags && instances.batches[slot]?.material === material
  }

  private remove(slot: number): void {
    const shape = this.sent[slot]?.shape
    if (!shape) return
    this.sent[slot] = undefined
    this.bodies.set(slot, null)
    if (--shape.users > 0) return
    this.shapes.set(shape.id, null)
    if (this.sentShapes.get(shape.geometry) === shape) this.sentShapes.delete(shape.geometry)
  }

  private put(slot: number): void {
    const { instances, transforms, tints, number } = this.context.frame
    const entity = instances.entities[slot]
    const material = instances.batches[slot]?.material
    const geometry = this.context.tables.Mesh.store.geometry[entity]
    if (!material || !geometry) return
    const shape = this.shapeOf(geometry)
    shape.users++
    this.remove(slot)
    const flags = instances.flags[slot]
    this.sent[slot] = { entity, shape, material, flags, frame: number }
    this.bodies.set(slot, {
      shape: shape.id,
      paint: this.paints.idOf(material),
      worldFromShape: [...transforms.matrices.subarray(12 * entity, 12 * entity + 12)],
      castsShadow: (flags & INSTANCE.CASTS) !== 0,
      tint: [0, 1, 2, 4, 5, 6].map((i) => tints?.values[12 * entity + i] ?? (i < 3 ? 1 : 0)),
    })
  }

  private shapeOf(geometry: Geometry): SentShape {
    const { revision, positions, indices, uvs, uvs1, colors } = geometry
    const known = this.sentShapes.get(geometry)
    if (known?.revision === revision) return known
    const shape = { id: ++this.shapeIds, geometry, revision, users: 0 }
    this.sentShapes.set(geometry, shape)
    this.shapes.set(shape.id, { positions, indices, uvs, uvs1, colors })
    return shape
  }
}
