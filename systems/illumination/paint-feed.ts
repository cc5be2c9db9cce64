import type { Material } from '../../src/assets/material.ts'
import type { Texture } from '../../src/assets/texture.ts'
import { MATERIAL } from '../../src/material/material-features.ts'
import type { MaterialRecord } from '../../src/material/material-record.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Paint } from './messages.ts'
import { Swatches } from './swatches.ts'

interface Entry {
  readonly record: MaterialRecord
  /** That of the record when it was last sent. */
  revision: number
  /** When to send it again because a texture was out of date, or Infinity. */
  retryAt: number
}

/** Tells the solver of the materials that its meshes use, and of their changes. */
export class PaintFeed {
  readonly swatches: Swatches
  /** For the next request. */
  outbox = new Map<number, Paint | null>()

  private readonly entries: Entry[] = []
  private readonly known = new Set<MaterialRecord>()
  private batchRevision = -1

  constructor(private readonly context: Context) {
    this.swatches = new Swatches(context)
  }

  idOf(record: MaterialRecord): number {
    if (!this.known.has(record)) this.entries.push({ record, revision: -1, retryAt: Infinity })
    this.known.add(record)
    return record.id
  }

  collect(clock: number): void {
    const { batches, blocking } = this.context.frame
    if (batches.revision !== this.batchRevision) this.forgetUnused()
    this.batchRevision = batches.revision
    for (let i = 0; i < this.entries.length; i++) {
      const entry = this.entries[i]
      const { record, retryAt } = entry
      const due = entry.revision !== record.revision || clock >= retryAt || (blocking && retryAt < Infinity)
      if (!due || !record.valid) continue
      this.swatches.deferred = false
      this.outbox.set(record.id, this.paintOf(record, clock))
      entry.revision = record.revision
      entry.retryAt = this.swatches.deferred ? clock + 1 : Infinity
    }
    this.swatches.update()
  }

  private paintOf({ material, unlit, features, doubleSided }: MaterialRecord, clock: number): Paint {
    const { baseColor, emissive, baseColorTexture, emissiveTexture, alphaCutoff } = material
    const share = unlit ? 1 : scatteredShare(material)
    return {
      color: [baseColor[0] * share, baseColor[1] * share, baseColor[2] * share],
      emissive: [emissive[0], emissive[1], emissive[2]],
      colorMap: this.swatches.useOf(baseColorTexture, clock),
      emissiveMap: this.swatches.useOf(emissiveTexture, clock),
      cutoff: features & MATERIAL.ALPHA_MASK ? alphaCutoff / Math.max(baseColor[3] ?? 1, 1e-6) : 0,
      doubleSided,
      unlit,
    }
  }

  private forgetUnused(): void {
    const textures = new Set<Texture | null>()
    for (const entry of this.entries.splice(0)) {
      const { record } = entry
      if (record.users > 0) {
        this.entries.push(entry)
        textures.add(record.material.baseColorTexture).add(record.material.emissiveTexture)
      } else {
        this.outbox.set(record.id, null)
        this.known.delete(record)
      }
    }
    this.swatches.keepOnly(textures)
  }
}

/** A polished metal sends its light on in a beam, which probes cannot carry. With a map, most of a mesh is seldom that. */
function scatteredShare(material: Material): number {
  if (material.kind !== 'standard' || material.metallicRoughnessTexture) return 1
  return 1 - material.metallic * (1 - material.roughness ** 2)
}
