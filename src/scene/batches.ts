import { elementCount, type Geometry } from '../assets/geometry.ts'
import type { Material } from '../assets/material.ts'
import type { Device } from '../gpu/device.ts'
import { VertexArray } from '../gpu/vertex-array.ts'
import { INSTANCE } from './instance-flags.ts'
import { GEOMETRY, MATERIAL } from '../material/material-features.ts'
import { MaterialRecord, PLAIN_MATERIAL } from '../material/material-record.ts'
import type { Problems } from '../runtime/problems.ts'
import type { WarmMesh } from './warm-list.ts'
import type { TextureCache } from '../material/texture-cache.ts'

/** A geometry as the GPU has it. */
export class GeometryRecord {
  users = 0
  revision = -1
  /** Bits of `GEOMETRY`. */
  features = 0
  triangles = 0
  vertices!: VertexArray
  /** Its centre, then its half sizes. */
  readonly box = new Float64Array(6)

  constructor(
    readonly geometry: Geometry,
    private readonly device: Device,
  ) {
    this.refresh()
  }

  refresh(): void {
    const g = this.geometry
    if (this.revision === g.revision) return
    if (this.revision >= 0) this.vertices.dispose()
    this.revision = g.revision
    // The order is that of the locations in the vertex shader.
    const streams = [
      [g.positions, 3],
      [g.normals, 3],
      [g.tangents, 4],
      [g.uvs, 2],
      [g.uvs1, 2],
      [g.colors, 4],
      [g.joints, 4],
      [g.weights, 4],
    ] as const
    this.vertices = new VertexArray(this.device, 'geometry', g.mode, streams, g.indices)
    this.triangles = g.mode === 'triangles' ? elementCount(g) / 3 : 0
    this.features =
      (g.normals ? GEOMETRY.READS_NORMAL | GEOMETRY.HAS_NORMAL : 0) |
      (g.normals && g.tangents ? GEOMETRY.HAS_TANGENT : 0) |
      (g.uvs ? GEOMETRY.HAS_UV : 0) |
      (g.uvs1 ? GEOMETRY.HAS_UV1 : 0) |
      (g.colors ? GEOMETRY.HAS_COLOR : 0) |
      (g.joints ? GEOMETRY.HAS_SKIN : 0) |
      (g.morphTargets.length > 0 ? GEOMETRY.HAS_MORPHS : 0) |
      (g.mode === 'triangles' ? 0 : GEOMETRY.POINTS_OR_LINES) |
      (g.mode === 'points' ? GEOMETRY.POINTS : 0)
    for (let i = 0; i < 3; i++) {
      this.box[i] = (g.bounds.max[i] + g.bounds.min[i]) / 2
      this.box[3 + i] = (g.bounds.max[i] - g.bounds.min[i]) / 2
    }
  }
}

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
  /** Whether its geometry, or its material's shape, changed in this frame. */
  reshaped: boolean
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

  private readonly geometries = new Map<Geometry, GeometryRecord>()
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
  ) {}

  /** Takes in what the game changed in the geometries and materials in use. */
  refresh(): void {
    for (let i = 0; i < this.materialList.length; i++) {
      const record = this.materialList[i]
      const { programRevision } = record
      record.refresh()
      this.dirty ||= programRevision !== record.programRevision
    }
    for (let i = 0; i < this.ordered.length; i++) {
      const batch = this.ordered[i]
      const { features } = batch.geometry
      batch.geometry.refresh()
      this.dirty ||= features !== batch.geometry.features
      const revision = batch.geometry.revision + batch.material.shapeRevision
      batch.reshaped = revision !== batch.shapeRevision
      batch.shapeRevision = revision
      batch.allowedFlags = allowedFlags(batch.geometry, batch.material)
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

  releaseIdle(): void {}

  leave(batch: Batch): void {
    this.dirty ||= batch.users === 1
    batch.users--
  }

  /** Frees what no entity uses any more, and sorts. Call it once the frame's joins and leaves are in. */
  tidy(): void {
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
    const record = this.geometries.get(geometry) ?? new GeometryRecord(geometry, this.device)
    this.geometries.set(geometry, record)
    record.users++
    material.users++
    const shapeRevision = record.revision + material.shapeRevision
    const batch = {
      geometry: record,
      material,
      mirrored,
      deformed,
      index: 0,
      users: 0,
      reshaped: false,
      shapeRevision,
      allowedFlags: allowedFlags(record, material),
      sidesInTurn: sidesInTurn(record, material),
    }
    this.ordered.push(batch)
    this.dirty = true
    return batch
  }

  private free({ geometry, material, mirrored, deformed }: Batch): void {
    const batches = this.materials.get(material.material)?.batches
    const variants = batches?.get(geometry.geometry) ?? []
    variants[variantOf(mirrored, deformed)] = undefined
    if (!variants.some(Boolean)) batches?.delete(geometry.geometry)
    if (--geometry.users === 0) {
      geometry.vertices.dispose()
      this.geometries.delete(geometry.geometry)
    }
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
  return list | INSTANCE.RECEIVES | (material.solid && geometry.triangles > 0 ? INSTANCE.CASTS : 0)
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
