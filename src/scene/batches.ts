import type { Geometry } from '../assets/geometry.ts'
import type { Material } from '../assets/material.ts'
import type { Device } from '../gpu/device.ts'
import { GeometryCache, type GeometryRecord } from './geometry-cache.ts'
import { INSTANCE } from './instance-flags.ts'
import { MATERIAL } from '../material/material-features.ts'
import { MaterialRecord, PLAIN_MATERIAL } from '../material/material-record.ts'
import type { Problems } from '../runtime/problems.ts'
import type { WarmMesh } from './warm-list.ts'
import type { TextureCache } from '../material/texture-cache.ts'

export type { GeometryRecord }

/** The instances that one call can draw. */
export interface Batch {
  readonly geometry: GeometryRecord
  readonly material: MaterialRecord
  /** A mirror turns triangles over, so such instances need a draw of their own. */
  readonly mirrored: boolean
  readonly deformed: boolean
  /** Its place in `Batches.ordered`. */
  index: number
  users: number
  /** Its instances, in no order. */
  readonly slots: number[]
  /** The batch that draws its instances in passes that see only shapes: itself, or another that differs only in looks. */
  shape: Batch
  /** Whether a Tint has reached any of its instances. */
  tinted: boolean
  shapeRevision: number
  /** Whether each instance's far side must be drawn before its near one: it is blended, two-sided and not flat. */
  sidesInTurn: boolean
  /** The bits of `INSTANCE` that its geometry and material allow. */
  allowedFlags: number
}

/** Finds the entities that can share a draw, and keeps on the GPU just the geometries and materials that they use. */
export class Batches {
  /** Sorted so that neighbours share a shader and a material where they can. */
  readonly ordered: Batch[] = []
  /** Rises when a batch comes or goes, or needs another program. */
  revision = 0
  /** How many of the materials in use are radiance materials. */
  radianceMaterials = 0

  /** The first `reshapedCount` are those whose geometry, or whose material's shape or list, changed in this frame. */
  readonly reshaped: (Batch | null)[] = []
  reshapedCount = 0
  readonly geometries: GeometryCache

  /** By geometry, its batches. */
  private readonly siblings = new Map<GeometryRecord, Batch[]>()
  private readonly materials = new Map<
    Material,
    { record: MaterialRecord; batches: Map<Geometry, (Batch | undefined)[]> }
  >()
  private readonly materialList: MaterialRecord[] = []
  private warm = { meshes: [] as readonly WarmMesh[], posing: false, batches: [] as Batch[] }
  private materialCount = 0
  private dirty = false

  constructor(
    private readonly device: Device,
    private readonly textures: TextureCache,
    private readonly problems: Problems,
  ) {
    this.geometries = new GeometryCache(device)
  }

  /** Takes in what the game changed in the geometries and materials in use. */
  refresh(): void {
    for (let i = 0; i < this.materialList.length; i++) {
      const record = this.materialList[i]
      const { programRevision } = record
      record.refresh()
      this.dirty ||= programRevision !== record.programRevision
    }
    while (this.reshapedCount > 0) this.reshaped[--this.reshapedCount] = null
    for (let i = 0; i < this.ordered.length; i++) {
      const batch = this.ordered[i]
      const { features } = batch.geometry
      batch.geometry.refresh()
      this.dirty ||= features !== batch.geometry.features
      const revision = batch.geometry.revision + batch.material.shapeRevision
      const flags = allowedFlags(batch.geometry, batch.material)
      if (revision !== batch.shapeRevision || flags !== batch.allowedFlags) this.reshaped[this.reshapedCount++] = batch
      batch.shapeRevision = revision
      batch.allowedFlags = flags
      batch.sidesInTurn = sidesInTurn(batch.geometry, batch.material)
    }
  }

  join(geometry: Geometry, given: Material | null, mirrored: boolean, deformed: boolean): Batch {
    const material = given ?? PLAIN_MATERIAL
    let entry = this.materials.get(material)
    if (!entry) {
      entry = {
        record: new MaterialRecord(material, this.materialCount++, this.device, this.textures, this.problems),
        batches: new Map(),
      }
      entry.record.refresh()
      this.materials.set(material, entry)
      this.materialList.push(entry.record)
      if (material.kind === 'radiance') this.radianceMaterials++
    }
    let variants = entry.batches.get(geometry)
    if (!variants) entry.batches.set(geometry, (variants = []))
    const batch = (variants[variantOf(mirrored, deformed)] ??= this.create(geometry, entry.record, mirrored, deformed))
    batch.users++
    return batch
  }

  /** Keeps batches for meshes that no entity has yet, in place of the last such list. Lists are compared by identity. */
  keepWarm(meshes: readonly WarmMesh[], posing: boolean): void {
    if (meshes === this.warm.meshes && posing === this.warm.posing) return
    const batches = meshes.map(({ geometry, material }) => {
      const deformed = posing && (geometry.joints !== null || geometry.morphTargets.length > 0)
      return this.join(geometry, material, false, deformed)
    })
    for (const batch of this.warm.batches) this.leave(batch)
    this.warm = { meshes, posing, batches }
  }

  leave(batch: Batch): void {
    this.dirty ||= batch.users === 1
    batch.users--
  }

  /** Frees what no entity uses any more, and sorts. Call it once the frame's joins and leaves are in. */
  tidy(): void {
    for (let i = 0; i < this.reshapedCount; i++) this.shareShapes((this.reshaped[i] as Batch).geometry)
    if (!this.dirty) return
    this.dirty = false
    this.revision++
    let kept = 0
    for (const batch of this.ordered) {
      if (batch.users > 0) this.ordered[kept++] = batch
      else this.free(batch)
    }
    this.ordered.length = kept
    this.ordered.sort(drawOrder)
    for (let i = 0; i < kept; i++) this.ordered[i].index = i
  }

  private create(geometry: Geometry, material: MaterialRecord, mirrored: boolean, deformed: boolean): Batch {
    const record = this.geometries.acquire(geometry)
    material.users++
    const shapeRevision = record.revision + material.shapeRevision
    const batch = {
      geometry: record,
      material,
      mirrored,
      deformed,
      index: 0,
      users: 0,
      slots: [] as number[],
      tinted: false,
      shapeRevision,
      allowedFlags: allowedFlags(record, material),
      sidesInTurn: sidesInTurn(record, material),
    } as Batch
    const siblings = this.siblings.get(record) ?? []
    this.siblings.set(record, siblings)
    batch.shape = shapeAmong(siblings, siblings.push(batch) - 1)
    this.ordered.push(batch)
    this.dirty = true
    return batch
  }

  private shareShapes(geometry: GeometryRecord): void {
    const siblings = this.siblings.get(geometry) as Batch[]
    for (let i = 0; i < siblings.length; i++) siblings[i].shape = shapeAmong(siblings, i)
  }

  private free(batch: Batch): void {
    const { geometry, material, mirrored, deformed } = batch
    const siblings = this.siblings.get(geometry) as Batch[]
    siblings.splice(siblings.indexOf(batch), 1)
    if (siblings.length === 0) this.siblings.delete(geometry)
    else if (batch.shape === batch) this.shareShapes(geometry)
    this.geometries.release(geometry)
    const batches = this.materials.get(material.material)?.batches
    const variants = batches?.get(geometry.geometry) ?? []
    variants[variantOf(mirrored, deformed)] = undefined
    if (!variants.some(Boolean)) batches?.delete(geometry.geometry)
    if (--material.users === 0) {
      material.block.dispose()
      if (material.material.kind === 'radiance') this.radianceMaterials--
      this.materials.delete(material.material)
      this.materialList.splice(this.materialList.indexOf(material), 1)
    }
  }
}

function allowedFlags(geometry: GeometryRecord, material: MaterialRecord): number {
  if (!material.valid) return 0
  const list = material.refracts ? INSTANCE.REFRACTS : material.blended ? INSTANCE.BLENDED : INSTANCE.OPAQUE
  const casts = material.solid ? INSTANCE.CASTS : material.features & MATERIAL.ADDITIVE ? 0 : INSTANCE.DIMS
  return list | INSTANCE.RECEIVES | (geometry.triangles > 0 ? casts : 0)
}

/** The first of one geometry's batches, up to that at `index`, that has the same shape as it. */
function shapeAmong(siblings: readonly Batch[], index: number): Batch {
  const batch = siblings[index]
  for (let i = 0; i < index; i++) {
    const other = siblings[i]
    const alike = other.shape === other && other.mirrored === batch.mirrored && other.deformed === batch.deformed
    if (alike && other.allowedFlags === batch.allowedFlags && other.material.hasShapeOf(batch.material)) return other
  }
  return batch
}

function sidesInTurn({ triangles, box }: GeometryRecord, { blended, doubleSided, features }: MaterialRecord): boolean {
  return blended && doubleSided && !(features & MATERIAL.ADDITIVE) && triangles > 2 && box[3] * box[4] * box[5] > 0
}

function variantOf(mirrored: boolean, deformed: boolean): number {
  return (mirrored ? 1 : 0) + (deformed ? 2 : 0)
}

function drawOrder(a: Batch, b: Batch): number {
  return (
    a.material.order - b.material.order ||
    a.material.features - b.material.features ||
    a.material.maps - b.material.maps ||
    a.material.id - b.material.id ||
    variantOf(a.mirrored, a.deformed) - variantOf(b.mirrored, b.deformed) ||
    a.geometry.features - b.geometry.features
  )
}
