import deform from '../../shaders/animation/deform.glsl'
import type { Skeleton } from '../../src/assets/animation/skeleton.ts'
import type { Geometry } from '../../src/assets/geometry.ts'
import { grown } from '../../src/base/grow.ts'
import type { Poses } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { castOf, type Cast } from './cast.ts'
import { extentsOf, poseBounds } from '../../src/assets/animation/extents.ts'
import { Joints, sameMatrix } from './joint-matrices.ts'
import { MorphTargets, type Shelf } from './morph-targets.ts'
import { POSE_TEXELS_PER_ROW, TexelTable } from './texel-table.ts'

/** An entity with a Skin or a Morph, and what its pose was last made from. */
class Posed {
  geometry: Geometry | null = null
  revision = 0
  skeleton: Skeleton | null = null
  joints: Joints | null = null
  /** The texel at which it wrote joint matrices of its own in the last frame, or 0. */
  wroteAt = 0
  shelf: Shelf | null = null
  /** The texels that it took in the last frame. */
  size = 0

  constructor(readonly entity: number) {}
}

const box = new Float64Array(6)

/**
 * Lays out every deformed mesh's pose in one table, afresh each frame, and rewrites only what differs.
 *
 * A pose is a header, `(first joint texel or 0, targets in use, texels per morphed vertex, extra joints or 0)`; then room for each target,
 * as `(its first texel in the morph table, weight)`; then three texels per joint, unless another mesh of the same
 * skeleton and place has written them already.
 */
export class Poser implements Poses {
  chunk: Poses['chunk']
  offsets = new Int32Array(0)
  boxes = new Float64Array(0)
  changedAt = new Uint32Array(0)

  private readonly table: TexelTable
  private readonly targets: MorphTargets
  private readonly jointsOf = new WeakMap<Skeleton, Joints>()
  private posed: Posed[] = []
  private revision = 0
  private end = 0
  /** Whether the pose in hand differs from the last frame's. */
  private changed = false

  constructor(private readonly context: Context) {
    this.table = new TexelTable(context.device, 'instances')
    this.targets = new MorphTargets(new TexelTable(context.device, 'geometry'))
    const poseTable = (): GpuTexture => this.table.texture as GpuTexture
    this.chunk = {
      source: deform,
      defines: { POSE_TEXELS_PER_ROW },
      uniforms: { poseTable, morphTable: () => this.targets.table.texture ?? poseTable() },
    }
  }

  update(): void {
    const { Skin, Morph } = this.context.tables
    if (this.revision !== Skin.revision + Morph.revision) this.enlist()
    this.targets.beginFrame()
    this.end = 0
    const cast = castOf(this.context)
    // Poses point at each other's joints, so one can be kept only while all before it lie where they did.
    let unshifted = true
    for (let i = 0; i < this.posed.length; i++) {
      const posed = this.posed[i]
      const first = this.end
      unshifted &&= posed.size === 0 || this.offsets[posed.entity] === first
      if (unshifted && this.keep(posed, cast)) continue
      if (!this.place(posed)) {
        this.offsets[posed.entity] = -1
        posed.wroteAt = 0
      }
      unshifted &&= posed.size === this.end - first
      posed.size = this.end - first
    }
    this.table.upload(this.end)
    this.targets.endFrame()
  }

  private enlist(): void {
    const { Skin, Morph } = this.context.tables
    this.revision = Skin.revision + Morph.revision
    const ids = Math.max(Skin.addedAt.length, Morph.addedAt.length)
    const known = this.offsets.length
    this.offsets = grown(this.offsets, ids).fill(-1, known)
    this.boxes = grown(this.boxes, 6 * this.offsets.length)
    this.changedAt = grown(this.changedAt, this.offsets.length)

    const newcomers = new Set([...Skin.entities, ...Morph.entities])
    this.posed = this.posed.filter(({ entity }) => {
      const stays = newcomers.delete(entity)
      if (!stays) this.offsets[entity] = -1
      return stays
    })
    for (const entity of newcomers) this.posed.push(new Posed(entity))
  }

  /** Leaves the last pose of an unseen character in the table. It is relative to the mesh, so it follows the root. */
  private keep(posed: Posed, cast: Cast): boolean {
    const { Part, Mesh } = this.context.tables
    const { entity, geometry, shelf, size } = posed
    if (size === 0 || !Part.has(entity) || !cast.isUnposed(Part.store.model[entity])) return false
    if (Mesh.store.geometry[entity] !== geometry || geometry?.revision !== posed.revision) return false
    if (shelf && this.targets.shelfOf(geometry) !== shelf) return false
    this.end += size
    // Its joints may move unnoticed meanwhile.
    posed.wroteAt = 0
    return true
  }

  /** Adds the entity's pose to the table. False if it has none. */
  private place(posed: Posed): boolean {
    const { tables, frame, problems } = this.context
    const { entity } = posed
    const geometry = tables.Mesh.has(entity) ? tables.Mesh.store.geometry[entity] : null
    if (geometry?.kind !== 'geometry' || frame.transforms.valid[entity] === 0) return false
    const skeleton = geometry.joints && tables.Skin.has(entity) ? tables.Skin.store.skeleton[entity] : null
    const swapped = geometry !== posed.geometry || geometry.revision !== posed.revision || skeleton !== posed.skeleton
    if (swapped) this.adopt(posed, geometry, skeleton)
    const weights = geometry.morphTargets.length > 0 ? this.weightsOf(entity) : null
    const { joints } = posed
    if (!weights && !joints) return false

    const header = this.end
    const targetRoom = weights ? geometry.morphTargets.length : 0
    const most = header + 1 + targetRoom + (joints ? 3 * joints.skeleton.joints.length : 0)
    if (most > this.table.capacity) {
      problems.error('This device has no room for more poses. Some skinned or morphed meshes are drawn as modelled.')
      return false
    }
    this.table.reserve(most)
    this.end += 1 + targetRoom
    this.changed = swapped || this.offsets[entity] !== header

    const shelf = (posed.shelf = weights || geometry.extraJoints ? this.targets.shelfOf(geometry) : null)
    const firstJoint = joints ? this.placeJoints(posed, joints) : 0
    this.put(4 * header, firstJoint)
    this.put(4 * header + 1, shelf && weights ? this.placeWeights(entity, weights, shelf, header + 1) : 0)
    this.put(4 * header + 2, shelf ? shelf.stride : 0)
    this.put(4 * header + 3, shelf?.stored ? shelf.extras : 0)
    if (!this.changed) return true

    this.table.touch(header, 1 + targetRoom)
    this.offsets[entity] = header
    this.changedAt[entity] = frame.number
    poseBounds(geometry, weights, this.table.data, 4 * firstJoint, box)
    for (let axis = 0; axis < 3; axis++) {
      this.boxes[6 * entity + axis] = (box[axis] + box[3 + axis]) / 2
      this.boxes[6 * entity + 3 + axis] = (box[3 + axis] - box[axis]) / 2
    }
    return true
  }

  private adopt(posed: Posed, geometry: Geometry, skeleton: Skeleton | null): void {
    const { tables, frame, problems } = this.context
    Object.assign(posed, { geometry, revision: geometry.revision, skeleton, joints: null, wroteAt: 0 })
    if (skeleton === null) return
    // Few files have more than four joints on a vertex, so the shader gains that loop only when one turns up.
    if (geometry.extraJoints && !this.chunk.defines?.EXTRA_JOINTS) {
      this.chunk = { ...this.chunk, defines: { ...this.chunk.defines, EXTRA_JOINTS: true } }
    }
    let joints = this.jointsOf.get(skeleton)
    const needed = (extentsOf(geometry).joints.at(-1) ?? -1) + 1
    const fault =
      (joints ? undefined : tables.Skin.fault(posed.entity)) ??
      (needed > skeleton.joints.length &&
        `Skin on entity ${posed.entity}: its geometry uses ${needed} joints, and its skeleton has ${skeleton.joints.length}.`)
    if (fault) return problems.error(`${fault} The mesh is drawn as modelled.`)
    if (!joints) this.jointsOf.set(skeleton, (joints = new Joints(skeleton, tables.Transform, frame.transforms)))
    posed.joints = joints
  }

  private weightsOf(entity: number): readonly number[] | null {
    const { Morph, Part } = this.context.tables
    if (!Morph.has(entity)) return null
    const parent = Part.has(entity) ? Part.store.parent[entity] : 0
    const owner = Morph.store.weights[entity] === null && Morph.has(parent) ? parent : entity
    const weights = Morph.store.weights[owner]
    if (weights === null) return null
    let sound = weights?.length >= 0
    for (let i = 0; sound && i < weights.length; i++) sound = Number.isFinite(weights[i])
    if (!sound) this.context.problems.error(`${Morph.fault(owner)} The mesh is drawn without its morph targets.`)
    return sound ? weights : null
  }

  /** Returns the first texel of the joint matrices that the entity uses. */
  private placeJoints(posed: Posed, joints: Joints): number {
    const { number, transforms } = this.context.frame
    const { entity, wroteAt } = posed
    posed.wroteAt = 0
    if (joints.placedIn !== number) joints.moved = joints.movedIn(number)
    else if (sameMatrix(transforms.matrices, entity, joints.placedBy)) {
      this.changed ||= joints.rewritten
      return joints.first
    }

    const first = (joints.first = posed.wroteAt = this.end)
    this.end += 3 * joints.skeleton.joints.length
    joints.placedIn = number
    joints.placedBy = entity
    joints.rewritten = joints.moved || wroteAt !== first || transforms.movedAt[entity] === number
    if (joints.rewritten) {
      joints.write(entity, this.table.data, 4 * first)
      this.table.touch(first, this.end - first)
      this.changed = true
    }
    if (joints.lost > 0) {
      const fault = `Skin on entity ${entity}: its joint, entity ${joints.lost}, was removed.`
      this.context.problems.warning(`${fault} Its vertices stay as they were modelled.`)
      joints.lost = 0
    }
    return first
  }

  /** Lists the targets whose weight is not 0, and returns how many they are. */
  private placeWeights(entity: number, weights: readonly number[], shelf: Shelf, first: number): number {
    if (!shelf.stored) {
      if (this.changed)
        this.context.problems.error(`Morph on entity ${entity}: this device has no room for its targets.`)
      return 0
    }
    const { data } = this.table
    const targets = Math.min(weights.length, shelf.geometry.morphTargets.length)
    let used = 0
    for (let target = 0; target < targets; target++) {
      if (weights[target] === 0) continue
      const at = 4 * (first + used++)
      this.put(at, shelf.first + target * shelf.targetSize)
      this.changed ||= data[at + 1] !== Math.fround(weights[target])
      data[at + 1] = weights[target]
    }
    return used
  }

  private put(at: number, whole: number): void {
    this.changed ||= this.table.data[at] !== whole
    this.table.data[at] = whole
  }
}
