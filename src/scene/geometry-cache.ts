import { elementCount, type Geometry } from '../assets/geometry.ts'
import type { Device } from '../gpu/device.ts'
import { VertexArray } from '../gpu/vertex-array.ts'
import { GEOMETRY } from '../material/material-features.ts'

/** A geometry that nothing uses stays on the GPU for this many frames, while all such take no more than the bytes. */
const IDLE_FRAMES = 600
const IDLE_BYTES = 64 * 2 ** 20

/** A geometry as the GPU has it. */
export class GeometryRecord {
  /** The batches that use it, and the frame in which the last one left. */
  users = 0
  leftAt = 0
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
    const first = this.revision < 0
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
    if (first) this.vertices = new VertexArray(this.device, 'geometry', g.mode, streams, g.indices)
    else this.vertices.update(g.mode, streams, g.indices)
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

/** The geometries on the GPU. One that is no longer used stays a while, since a bullet or a level of detail comes back. */
export class GeometryCache {
  private readonly records = new Map<Geometry, GeometryRecord>()
  /** The longest idle first. */
  private readonly idle = new Set<GeometryRecord>()
  private idleBytes = 0
  private frame = 0
  /** The frame after which the first of `idle` may be due. */
  private dueAt = Infinity

  constructor(private readonly device: Device) {}

  acquire(geometry: Geometry): GeometryRecord {
    const record = this.records.get(geometry) ?? new GeometryRecord(geometry, this.device)
    this.records.set(geometry, record)
    if (this.idle.delete(record)) this.idleBytes -= record.vertices.bytes
    record.refresh()
    record.users++
    return record
  }

  release(record: GeometryRecord): void {
    if (--record.users > 0) return
    record.leftAt = this.frame
    this.idle.add(record)
    this.idleBytes += record.vertices.bytes
    this.dueAt = Math.min(this.dueAt, this.frame + IDLE_FRAMES)
  }

  /** Ends a frame, and frees what has been idle too long or does not fit. With `all`, it frees whatever is idle. */
  sweep(all: boolean): void {
    if (++this.frame <= this.dueAt && this.idleBytes <= IDLE_BYTES && !all) return
    for (const record of this.idle) {
      this.dueAt = record.leftAt + IDLE_FRAMES
      if (this.frame <= this.dueAt && this.idleBytes <= IDLE_BYTES && !all) return
      this.idle.delete(record)
      this.records.delete(record.geometry)
      this.idleBytes -= record.vertices.bytes
      record.vertices.dispose()
    }
    this.dueAt = Infinity
  }
}
