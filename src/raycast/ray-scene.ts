import type { World } from 'bitecs'
import type { Geometry } from '../assets/geometry.ts'
import { grown } from '../base/grow.ts'
import { IdList } from '../base/id-list.ts'
import { JournalReader } from '../components/journal.ts'
import type { Tables } from '../components/tables.ts'
import type { BoxSet } from '../scene/bounds.ts'
import { ChangeList } from '../scene/change-list.ts'
import { SpatialIndex } from '../scene/spatial-index.ts'
import { TransformPropagation } from '../scene/transform-propagation.ts'
import { Transforms } from '../scene/transforms.ts'
import { Pose } from './pose.ts'

/** Boxes grow by this share of their numbers, so that rounding cannot lose a ray at a flat mesh. */
const SLACK = 1e-6

/** The entities that have one geometry. */
interface Users {
  readonly geometry: Geometry
  revision: number
  readonly entities: Set<number>
}

/**
 * A world's meshes as rays see them: a matrix and a box for each, under a spatial index whose slots are entity ids.
 * It is a renderer's scene without the GPU, and follows the world by itself, so it is true between frames.
 */
export class RayScene implements BoxSet {
  boxes = new Float64Array(0)
  /** 1 where there are triangles to hit. */
  flags = new Uint8Array(0)
  readonly transforms = new Transforms()
  readonly index = new SpatialIndex(this)
  /** By entity, its `Mesh.geometry` as last seen. */
  readonly geometries: (Geometry | null)[] = []
  readonly poses = new Map<number, Pose>()

  private readonly propagation: TransformPropagation
  private readonly journals: JournalReader[]
  private readonly changes = new ChangeList(this)
  /** The meshes that are not Static, and those that have a pose. */
  private readonly watched = new IdList()
  private readonly deformed = new IdList()
  private readonly shaped = new Set<Pose>()
  private readonly users = new Map<Geometry, Users>()
  private userList: Users[] | null = null
  /** By entity, the update in which its box last changed. */
  private changedAt = new Uint32Array(0)
  private readonly local = new Float64Array(6)
  private stamp = 0

  constructor(
    world: World,
    private readonly tables: Tables,
  ) {
    // A renderer reports what is wrong. To a ray it is simply not there.
    this.propagation = new TransformPropagation(world, this.transforms, () => {})
    const { Mesh, Static, Skin, Morph } = tables
    this.journals = [Mesh, Static, Skin, Morph].map((table) => new JournalReader(table.journal))
  }

  /** Without `compare`, writes into the columns are left for a later call. */
  update(compare: boolean): void {
    const { transforms, changes, deformed } = this
    const stamp = ++this.stamp
    this.propagation.update(stamp, compare)
    changes.begin(stamp)
    this.compareRevisions()
    let noted = 0
    for (let j = 0; j < this.journals.length; j++) {
      const journal = this.journals[j]
      for (let i = 0, count = journal.read(); i < count; i++, noted++) this.review(journal.entities[i])
    }
    if (compare) this.compareGeometries()
    for (let i = 0; i < transforms.movedCount; i++) {
      if (this.tables.Mesh.has(transforms.moved[i])) this.measure(transforms.moved[i])
    }
    for (let i = 0; (compare || noted + transforms.movedCount > 0) && i < deformed.count; i++) {
      const entity = deformed.ids[i]
      if (this.changedAt[entity] !== stamp && this.poses.get(entity)?.follow(stamp, false)) this.writeBox(entity)
    }
    this.index.follow(changes, this.changedAt, stamp)
  }

  private compareGeometries(): void {
    const { geometries } = this
    const { ids, count } = this.watched
    const column = this.tables.Mesh.store.geometry
    for (let i = 0; i < count; i++) if (column[ids[i]] !== geometries[ids[i]]) this.review(ids[i])
  }

  private compareRevisions(): void {
    const list = (this.userList ??= [...this.users.values()])
    for (let i = 0; i < list.length; i++) {
      const users = list[i]
      if (users.revision === users.geometry.revision) continue
      users.revision = users.geometry.revision
      for (const entity of users.entities) this.review(entity, true)
    }
  }

  /** Takes in an entity whose components, or whose geometry, may have changed. */
  private review(entity: number, reshaped = false): void {
    const { Mesh, Static, Skin, Morph } = this.tables
    const has = Mesh.has(entity)
    if (!has && entity >= this.geometries.length) return
    this.reserve(entity + 1)
    this.watched.toggle(entity, has && !Static.has(entity))
    const geometry = has ? Mesh.store.geometry[entity] : null
    const swapped = geometry !== this.geometries[entity]
    if (swapped) this.swap(entity, geometry)
    const isDeformed = hasTriangles(geometry) && (Skin.has(entity) || Morph.has(entity))
    if (!swapped && !reshaped && !isDeformed && !this.deformed.has(entity)) return

    this.deformed.toggle(entity, isDeformed)
    if (swapped || reshaped || !isDeformed) {
      this.poses.get(entity)?.release()
      this.poses.delete(entity)
    }
    if (isDeformed && !this.poses.has(entity)) {
      this.poses.set(entity, new Pose(entity, geometry, this.tables, this.transforms, this.shaped))
    }
    this.poses.get(entity)?.follow(this.stamp, true)
    this.writeBox(entity)
  }

  private swap(entity: number, geometry: Geometry | null): void {
    const old = this.users.get(this.geometries[entity] as Geometry)
    this.geometries[entity] = geometry
    if (old?.entities.delete(entity) && old.entities.size === 0) {
      this.users.delete(old.geometry)
      this.userList = null
    }
    if (geometry?.kind !== 'geometry' || this.users.get(geometry)?.entities.add(entity)) return
    this.users.set(geometry, { geometry, revision: geometry.revision, entities: new Set([entity]) })
    this.userList = null
  }

  /** For a mesh that has moved. One that `review` has measured in this update had its new matrix by then. */
  private measure(entity: number): void {
    if (this.changedAt[entity] === this.stamp) return
    this.reserve(entity + 1)
    if (this.deformed.has(entity)) this.poses.get(entity)?.follow(this.stamp, true)
    this.writeBox(entity)
  }

  private writeBox(entity: number): void {
    const { boxes, local } = this
    const { matrices: m, valid } = this.transforms
    if (this.changedAt[entity] !== this.stamp) this.changes.record(entity)
    this.changedAt[entity] = this.stamp
    const geometry = this.geometries[entity]
    const isThere = hasTriangles(geometry) && valid[entity] === 1
    this.flags[entity] = isThere ? 1 : 0
    if (!isThere) return
    const posed = this.deformed.has(entity) ? this.poses.get(entity)?.box : undefined
    for (let axis = 0; axis < 3; axis++) {
      const low = posed ? posed[axis] : geometry.bounds.min[axis]
      const high = posed ? posed[3 + axis] : geometry.bounds.max[axis]
      local[axis] = (low + high) / 2
      local[3 + axis] = (high - low) / 2 + SLACK * Math.max(-low, high, 1e-3)
    }
    for (let axis = 0, row = 12 * entity; axis < 3; axis++, row += 4) {
      boxes[6 * entity + axis] = m[row] * local[0] + m[row + 1] * local[1] + m[row + 2] * local[2] + m[row + 3]
      boxes[6 * entity + 3 + axis] =
        Math.abs(m[row]) * local[3] + Math.abs(m[row + 1]) * local[4] + Math.abs(m[row + 2]) * local[5]
    }
  }

  private reserve(ids: number): void {
    while (this.geometries.length < ids) this.geometries.push(null)
    this.flags = grown(this.flags, ids)
    this.boxes = grown(this.boxes, 6 * this.flags.length)
    this.changedAt = grown(this.changedAt, this.flags.length)
  }
}

/** A column may have been given anything. */
function hasTriangles(geometry: Geometry | null): geometry is Geometry {
  return geometry?.kind === 'geometry' && geometry.mode === 'triangles' && geometry.positions.length > 0
}
