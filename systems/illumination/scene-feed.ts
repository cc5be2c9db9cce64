import type { Texture } from '../../src/assets/texture.ts'
import { grown } from '../../src/base/grow.ts'
import type { Vec3 } from '../../src/base/vectors.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import type { MaterialRecord } from '../../src/material/material-record.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { GeometryRecord } from '../../src/scene/batches.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { Body, Paint, SceneChanges, Shape } from './messages.ts'
import { Swatches } from './swatches.ts'

/** Seconds for which a mesh must keep still to count as at rest: after one change, and after a run of them. */
const REST = { ONCE: 0.1, MOVING: 0.5 }
/** The most meshes in one request, which bounds the time that a frame spends on it. */
const MAX_BODIES = 2000
const NO_TINT = [1, 1, 1, 0, 0, 0]

/**
 * Tells the solver of the meshes that are at rest. One that is on the move is left out until it stops, since probes
 * that lagged behind it would make it flicker. It receives light all the same.
 */
export class SceneFeed {
  private readonly swatches: Swatches
  private shapes = new Map<number, Shape | null>()
  private paints = new Map<number, Paint | null>()
  private bodies = new Map<number, Body | null>()
  private readonly shapeIds = new Map<GeometryRecord, { id: number; revision: number }>()
  private readonly paintIds = new Map<MaterialRecord, number>()
  private readonly painted: { record: MaterialRecord; revision: number }[] = []
  private ids = 0

  /** By slot: whether the solver has it, when its present run of changes began, and when it will count as at rest. */
  private sent = new Uint8Array(0)
  private restlessSince = new Float64Array(0)
  private restsAt = new Float64Array(0)
  private readonly restless: number[] = []
  private layers = 0
  private batchRevision = -1
  private retryAt = 0
  private clock = 1

  constructor(private readonly context: Context) {
    this.swatches = new Swatches(context)
  }

  /** Whether meshes at rest were held back, to keep the request small. */
  crowded = false

  get hasChanges(): boolean {
    return this.shapes.size + this.paints.size + this.bodies.size > 0
  }

  /** Whether textures are still being read, without which the changes cannot be sent. */
  get waiting(): boolean {
    return this.swatches.pending
  }

  /** Notes what changed. Call it in every frame. */
  watch(seconds: number): void {
    const { instances, changes } = this.context.frame
    this.clock += seconds
    this.reserve(instances.count)
    for (let i = 0; i < changes.count; i++) this.disturb(changes.slots[i])
  }

  /** Gathers the changes that are ripe, among the meshes on these layers. */
  collect(layers: number): void {
    const { instances, blocking, batches } = this.context.frame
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
      const counts = this.counts(slot)
      const resting = blocking || clock >= this.restsAt[slot]
      if (counts && resting && this.bodies.size < MAX_BODIES) this.put(slot)
      else {
        if (!counts || (!resting && clock - this.restlessSince[slot] > REST.ONCE)) this.remove(slot)
        this.crowded ||= counts && resting
        if (counts) {
          restless[kept++] = slot
          continue
        }
      }
      this.restlessSince[slot] = 0
    }
    while (restless.length > kept) restless.pop()
    if (batches.revision !== this.batchRevision) this.forgetUnused()
    this.batchRevision = batches.revision
    this.repaint()
    this.swatches.update()
  }

  take(): SceneChanges {
    const { shapes, paints, bodies, swatches } = this
    const changes = { shapes, paints, bodies, swatches: swatches.outbox }
    ;[this.shapes, this.paints, this.bodies, swatches.outbox] = [new Map(), new Map(), new Map(), new Map()]
    return changes
  }

  dispose(): void {
    this.swatches.dispose()
  }

  private reserve(count: number): void {
    this.sent = grown(this.sent, count)
    this.restlessSince = grown(this.restlessSince, count)
    this.restsAt = grown(this.restsAt, count)
  }

  private disturb(slot: number): void {
    if (!this.sent[slot] && !this.counts(slot)) return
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

  private remove(slot: number): void {
    if (this.sent[slot]) this.bodies.set(slot, null)
    this.sent[slot] = 0
  }

  private put(slot: number): void {
    const { instances, transforms } = this.context.frame
    const batch = instances.batches[slot]
    if (!batch) return
    const at = 12 * instances.entities[slot]
    this.sent[slot] = 1
    this.bodies.set(slot, {
      shape: this.shapeOf(batch.geometry),
      paint: this.paintOf(batch.material),
      worldFromShape: [...transforms.matrices.subarray(at, at + 12)],
      castsShadow: (instances.flags[slot] & INSTANCE.CASTS) !== 0,
      tint: NO_TINT,
    })
  }

  private shapeOf(record: GeometryRecord): number {
    const known = this.shapeIds.get(record)
    if (known?.revision === record.revision) return known.id
    if (known) this.shapes.set(known.id, null)
    const { positions, indices, uvs, uvs1, colors } = record.geometry
    this.shapes.set(++this.ids, { positions, indices, uvs, uvs1, colors })
    this.shapeIds.set(record, { id: this.ids, revision: record.revision })
    return this.ids
  }

  private paintOf(record: MaterialRecord): number {
    if (!this.paintIds.has(record)) {
      this.paintIds.set(record, ++this.ids)
      this.painted.push({ record, revision: -1 })
    }
    return this.paintIds.get(record) as number
  }

  private repaint(): void {
    const { swatches, clock } = this
    const retry = clock >= this.retryAt || this.context.frame.blocking
    for (let i = 0; i < this.painted.length; i++) {
      const entry = this.painted[i]
      const { record } = entry
      // A paint whose texture was deferred is marked by −2, and tried again now and then.
      if (entry.revision === record.revision || !record.valid || (entry.revision === -2 && !retry)) continue
      const { baseColor, emissive, baseColorTexture, emissiveTexture, alphaCutoff } = record.material
      swatches.deferred = false
      this.paints.set(this.paintOf(record), {
        color: [baseColor[0], baseColor[1], baseColor[2]],
        emissive: [...emissive] as unknown as Vec3,
        colorMap: swatches.useOf(baseColorTexture, clock),
        emissiveMap: swatches.useOf(emissiveTexture, clock),
        cutoff: record.features & MATERIAL.ALPHA_MASK ? alphaCutoff / Math.max(baseColor[3] ?? 1, 1e-6) : 0,
        doubleSided: record.doubleSided,
        unlit: record.unlit,
      })
      entry.revision = swatches.deferred ? -2 : record.revision
      if (swatches.deferred) this.retryAt = clock + 1
    }
  }

  private forgetUnused(): void {
    for (const [record, { id }] of this.shapeIds) {
      if (record.users === 0 && this.shapeIds.delete(record)) this.shapes.set(id, null)
    }
    const textures = new Set<Texture | null>()
    for (const entry of this.painted.splice(0)) {
      const { record } = entry
      if (record.users > 0) {
        this.painted.push(entry)
        textures.add(record.material.baseColorTexture).add(record.material.emissiveTexture)
      } else {
        this.paints.set(this.paintOf(record), null)
        this.paintIds.delete(record)
      }
    }
    this.swatches.keepOnly(textures)
  }
}
