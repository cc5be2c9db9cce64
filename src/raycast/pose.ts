import { extentsOf, poseBounds } from '../assets/animation/extents.ts'
import type { Skeleton } from '../assets/animation/skeleton.ts'
import type { Geometry } from '../assets/geometry.ts'
import { isNumbers } from '../base/fields.ts'
import type { Tables } from '../components/tables.ts'
import { invertAxes, type Transforms } from '../scene/transforms.ts'
import { restShapeOf, Shape } from './shape.ts'

/** So many meshes keep their posed triangles. The one that got them longest ago gives them up. */
const MAX_SHAPES = 64
/** Where the joints begin in `rows`. To `poseBounds`, 0 means no skin. */
const FIRST = 1

const inverse = /* @__PURE__ */ new Float64Array(9)

/** A skinned or morphed mesh as it is posed now, in its own space. Its vertices are posed only for a ray that meets its box. */
export class Pose {
  /** The least x, y and z, then the greatest. */
  readonly box = new Float64Array(6)

  private readonly weights: number[]
  private readonly jointsNeeded: number
  private skeleton: Skeleton | null = null
  /** Per joint, the `addedAt` of its Transform, which tells it from a later entity with its id. */
  private addedAt: number[] = []
  /** Per joint, three rows of four that take a vertex from where it was modelled to where the joint puts it. */
  private rows = new Float32Array(0)
  private posed: Shape | null = null
  private fitted = false

  constructor(
    private readonly entity: number,
    private readonly geometry: Geometry,
    private readonly tables: Tables,
    private readonly transforms: Transforms,
    /** The scene's poses that have a shape, oldest first. */
    private readonly shaped: Set<Pose>,
  ) {
    this.weights = geometry.morphTargets.map(() => 0)
    this.jointsNeeded = (extentsOf(geometry).joints.at(-1) ?? -1) + 1
  }

  /** Takes in the joints that have the given stamp, and the weights. Returns whether the pose changed. */
  follow(stamp: number, force: boolean): boolean {
    const weighted = this.followWeights()
    const bent = this.followJoints(stamp)
    if (!weighted && !bent && !force) return false
    if (this.skeleton) this.writeRows(this.skeleton)
    poseBounds(this.geometry, this.weights, this.rows, this.skeleton ? FIRST : 0, this.box)
    this.fitted = false
    return true
  }

  shape(): Shape {
    const { geometry, shaped } = this
    if (!this.posed) {
      for (const oldest of shaped) if (shaped.size >= MAX_SHAPES) oldest.release()
      shaped.add(this)
      this.posed = new Shape(geometry.positions.slice(), geometry.indices, restShapeOf(geometry))
    }
    if (!this.fitted) {
      this.morph(this.posed.positions)
      if (this.skeleton) this.skin(this.posed.positions)
      this.posed.refit()
      this.fitted = true
    }
    return this.posed
  }

  release(): void {
    this.shaped.delete(this)
    this.posed = null
    this.fitted = false
  }

  private followWeights(): boolean {
    const { entity, weights } = this
    const { Morph, Part } = this.tables
    if (weights.length === 0) return false
    const parent = Part.has(entity) ? Part.store.parent[entity] : 0
    const given = Morph.has(entity)
      ? (Morph.store.weights[entity] ?? (Morph.has(parent) ? Morph.store.weights[parent] : null))
      : null
    let changed = false
    for (let i = 0; i < weights.length; i++) {
      const weight = given && Number.isFinite(given[i]) ? given[i] : 0
      changed ||= weight !== weights[i]
      weights[i] = weight
    }
    return changed
  }

  private followJoints(stamp: number): boolean {
    const { Skin } = this.tables
    const given = this.geometry.joints && Skin.has(this.entity) ? Skin.store.skeleton[this.entity] : null
    if (given !== this.skeleton) {
      const count = given?.joints?.length ?? -1
      const skeleton = count >= this.jointsNeeded && isNumbers(given?.inverseBindMatrices, 16 * count) ? given : null
      if (skeleton === this.skeleton) return false
      this.skeleton = skeleton
      this.addedAt = []
      this.rows = new Float32Array(skeleton ? FIRST + 12 * count : 0)
      return true
    }
    const { movedAt, movedCount } = this.transforms
    if (!given || movedCount === 0) return false
    for (let i = 0; i < given.joints.length; i++) if (movedAt[given.joints[i]] === stamp) return true
    return false
  }

  /** A joint that is missing or invalid leaves its vertices as they were modelled. */
  private writeRows({ joints, inverseBindMatrices: bind }: Skeleton): void {
    const { rows, addedAt } = this
    const { Transform } = this.tables
    const { matrices: m, valid, collapsed } = this.transforms
    const mesh = 12 * this.entity
    invertAxes(m, mesh, inverse)
    for (let i = 0; i < joints.length; i++) {
      const joint = joints[i]
      const isThere = Transform.has(joint) && (addedAt[i] ??= Transform.addedAt[joint]) === Transform.addedAt[joint]
      rows.fill(0, FIRST + 12 * i, FIRST + 12 * i + 12)
      if (!isThere || (valid[joint] | collapsed[joint]) === 0) {
        for (let k = 0; k < 12; k += 5) rows[FIRST + 12 * i + k] = 1
        continue
      }
      for (let column = 0; column < 4; column++) {
        const b = 16 * i + 4 * column
        for (let axis = 0; axis < 3; axis++) {
          const j = 12 * joint + 4 * axis
          const turned = m[j] * bind[b] + m[j + 1] * bind[b + 1] + m[j + 2] * bind[b + 2]
          const fromMesh = column === 3 ? turned + (m[j + 3] - m[mesh + 4 * axis + 3]) : turned
          for (let row = 0; row < 3; row++)
            rows[FIRST + 12 * i + 4 * row + column] += inverse[3 * row + axis] * fromMesh
        }
      }
    }
  }

  private morph(out: Float32Array): void {
    const { geometry, weights } = this
    out.set(geometry.positions)
    for (let target = 0; target < weights.length; target++) {
      const offsets = geometry.morphTargets[target].positions
      if (offsets && weights[target] !== 0) for (let i = 0; i < out.length; i++) out[i] += weights[target] * offsets[i]
    }
  }

  /** Linear blend skinning, in place. Each joint beyond a vertex's first four takes its share from those. */
  private skin(points: Float32Array): void {
    const { rows } = this
    const { joints, weights, extraJoints, extraWeights } = this.geometry
    if (!joints || !weights) return
    const extras = extraWeights ? (3 * extraWeights.length) / points.length : 0
    for (let vertex = 0; 3 * vertex < points.length; vertex++) {
      const at = 3 * vertex
      // prettier-ignore
      const x = points[at], y = points[at + 1], z = points[at + 2]
      const total = weights[4 * vertex] + weights[4 * vertex + 1] + weights[4 * vertex + 2] + weights[4 * vertex + 3]
      let left = 1
      points[at] = points[at + 1] = points[at + 2] = 0
      for (let i = -extras; i < 4; i++) {
        const index = i < 0 ? extras * (vertex + 1) + i : 4 * vertex + i
        let weight = i < 0 && extraWeights ? extraWeights[index] : total > 0 ? weights[index] / total : Number(i === 0)
        if (weight === 0) continue
        if (i < 0) left -= weight
        else weight *= left
        const first = FIRST + 12 * (i < 0 && extraJoints ? extraJoints : joints)[index]
        for (let axis = 0, row = first; axis < 3; axis++, row += 4) {
          points[at + axis] += weight * (rows[row] * x + rows[row + 1] * y + rows[row + 2] * z + rows[row + 3])
        }
      }
    }
  }
}
