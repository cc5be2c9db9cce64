import type { World } from 'bitecs'
import type { Geometry } from '../assets/geometry.ts'
import { grown } from '../base/grow.ts'
import type { Vec3 } from '../base/vectors.ts'
import { Ray } from '../bvh/ray.ts'
import type { Tables } from '../components/tables.ts'
import type { BoxNode } from '../scene/box-tree.ts'
import { invertAxes } from '../scene/transforms.ts'
import { RayScene } from './ray-scene.ts'
import { restShapeOf, type Shape } from './shape.ts'

/** Where a ray met a mesh. */
export interface RayHit {
  /** The entity whose Mesh it is. */
  readonly entity: number
  /** Metres from the ray's origin. */
  readonly distance: number
  /** In the world. */
  readonly position: Vec3
  /** The triangle's own, in the world: of unit length, on the side that the ray came from. */
  readonly normal: Vec3
}

const FIRST_BOX = [0]

/** Leads a ray through the spatial index, near boxes first, and then through the BVH of each mesh whose box it meets. */
export class Caster {
  private readonly scene: RayScene
  /** The ray in the world, and in the space of the mesh in hand. */
  private readonly ray = new Ray()
  private readonly local = new Ray()
  /** The inverses of the direction's components. */
  private readonly per = new Float64Array(3)
  /** The meshes of one leaf whose boxes the ray meets, and where it enters each. */
  private candidates = new Int32Array(0)
  private entries = new Float64Array(0)
  /** The mesh's `localFromWorld` without its translation, row by row. */
  private readonly inverse = new Float64Array(9)
  private readonly normal = new Float64Array(3)
  private layers = 0
  /** The nearest entity that has been hit so far, or 0. */
  private nearest = 0

  constructor(
    world: World,
    private readonly tables: Tables,
  ) {
    this.scene = new RayScene(world, tables)
  }

  cast(
    from: ArrayLike<number>,
    along: ArrayLike<number>,
    far: number,
    layers: number,
    refresh: boolean,
  ): RayHit | null {
    const { ray, scene, normal } = this
    const { origin, direction } = ray.aim(from, along, far)
    const length = Math.hypot(direction[0], direction[1], direction[2])
    for (let i = 0; i < 3; i++) this.per[i] = 1 / ((direction[i] /= length) || 1e-100)
    const posed = this.tables.Animator.unposed?.poseAlong(origin, direction, far)
    scene.update(refresh || posed === true)

    this.layers = layers
    this.nearest = 0
    const { tree, moving, movingCount } = scene.index
    this.visit(tree.root)
    this.testMeshes(this.gather(scene.boxes, moving, movingCount))
    if (this.nearest === 0) return null
    const distance = ray.far
    const size = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2)
    return {
      entity: this.nearest,
      distance,
      position: [
        origin[0] + distance * direction[0],
        origin[1] + distance * direction[1],
        origin[2] + distance * direction[2],
      ],
      normal: [normal[0] / size + 0, normal[1] / size + 0, normal[2] / size + 0],
    }
  }

  private visit(node: BoxNode): void {
    if (node.count === 0 || this.gather(node.box, FIRST_BOX, 1) === 0) return
    const { low, high } = node
    if (!low || !high) return this.testMeshes(this.gather(this.scene.boxes, node.slots, node.slots.length))
    const rising = this.per[node.axis] > 0
    this.visit(rising ? low : high)
    this.visit(rising ? high : low)
  }

  /** The slab test. Lists in `candidates` those of the first `count` of `ids` whose boxes the ray meets, and returns how many. */
  private gather(boxes: Float64Array, ids: ArrayLike<number>, count: number): number {
    if (count > this.entries.length) {
      this.candidates = grown(this.candidates, count)
      this.entries = grown(this.entries, count)
    }
    const { candidates, entries, per } = this
    const { origin, far } = this.ray
    // prettier-ignore
    const x = origin[0], y = origin[1], z = origin[2], perX = per[0], perY = per[1], perZ = per[2]
    let found = 0
    for (let i = 0; i < count; i++) {
      const at = 6 * ids[i]
      // prettier-ignore
      const midX = (boxes[at] - x) * perX, midY = (boxes[at + 1] - y) * perY, midZ = (boxes[at + 2] - z) * perZ
      // prettier-ignore
      const halfX = Math.abs(boxes[at + 3] * perX), halfY = Math.abs(boxes[at + 4] * perY), halfZ = Math.abs(boxes[at + 5] * perZ)
      // Two stretches of the ray overlap if their middles are within their half lengths. One branch serves all three pairs.
      const apart =
        Number(Math.abs(midX - midY) > halfX + halfY) |
        Number(Math.abs(midY - midZ) > halfY + halfZ) |
        Number(Math.abs(midZ - midX) > halfZ + halfX)
      if (apart) continue
      const enter = Math.max(midX - halfX, midY - halfY, midZ - halfZ)
      if (enter > far || midX + halfX < 0 || midY + halfY < 0 || midZ + halfZ < 0) continue
      candidates[found] = ids[i]
      entries[found++] = enter
    }
    return found
  }

  /** Tests the first `found` candidates. Nearer boxes go first, so that a hit spares those behind, and the building of their BVHs. */
  private testMeshes(found: number): void {
    const { candidates, entries } = this
    while (found > 0) {
      let first = 0
      for (let i = 1; i < found; i++) if (entries[i] < entries[first]) first = i
      if (entries[first] > this.ray.far) return
      this.testMesh(candidates[first])
      candidates[first] = candidates[--found]
      entries[first] = entries[found]
    }
  }

  private testMesh(entity: number): void {
    const { scene, ray, local, inverse } = this
    const { visible, layers, material } = this.tables.Mesh.store
    if (scene.flags[entity] === 0 || !visible[entity] || (layers[entity] & this.layers) === 0) return
    const m = scene.transforms.matrices
    const at = 12 * entity
    invertAxes(m, at, inverse)
    const x = ray.origin[0] - m[at + 3]
    const y = ray.origin[1] - m[at + 7]
    const z = ray.origin[2] - m[at + 11]
    const d = ray.direction
    for (let row = 0; row < 3; row++) {
      local.origin[row] = inverse[3 * row] * x + inverse[3 * row + 1] * y + inverse[3 * row + 2] * z
      local.direction[row] = inverse[3 * row] * d[0] + inverse[3 * row + 1] * d[1] + inverse[3 * row + 2] * d[2]
    }
    local.far = ray.far
    const shape = scene.poses.get(entity)?.shape() ?? restShapeOf(scene.geometries[entity] as Geometry)
    // In its own space a mirrored mesh's fronts are fronts too.
    if (!shape.bvh.closestHit(local, material[entity]?.doubleSided ? 0 : 1)) return
    ray.far = local.far
    this.nearest = entity
    this.keepNormal(shape)
  }

  /** A normal goes to the world by the transpose of the inverse. */
  private keepNormal(shape: Shape): void {
    const { normal, inverse, local } = this
    shape.normalOf(local.triangle, normal)
    const side = local.front ? 1 : -1
    const x = side * normal[0]
    const y = side * normal[1]
    const z = side * normal[2]
    for (let i = 0; i < 3; i++) normal[i] = inverse[i] * x + inverse[3 + i] * y + inverse[6 + i] * z
  }
}
