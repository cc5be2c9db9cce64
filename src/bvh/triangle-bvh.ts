import { buildTree, type Tree } from './build-tree.ts'
import { Bvh } from './bvh.ts'
import type { Ray } from './ray.ts'

/** Which faces a ray can hit: 1 for fronts, -1 for backs, which are a mirrored mesh's fronts, and 0 for both. */
export type Faces = 1 | -1 | 0

const LEAF_SIZE = 4
/** Triangles overlap by this share of their size, so that no ray slips between two that share an edge. */
const OVERLAP = 1e-9

/** Casts rays at a list of triangles. It copies their corners: build another when they change. */
export class TriangleBvh extends Bvh {
  /** 9 per triangle, in the tree's order. */
  private readonly corners: Float32Array
  private faces: Faces = 0

  /** Without `indices`, the vertices are taken in order. A `tree` that is given must bound these triangles. */
  constructor(
    positions: Float32Array,
    indices: Uint16Array | Uint32Array | null = null,
    tree: Tree = buildTree(boxesOf(positions, indices), LEAF_SIZE),
  ) {
    super(tree)
    this.corners = new Float32Array(tree.order.length * 9)
    this.copyCorners(positions, indices)
  }

  /** Takes the triangles' new places. The caller refits `tree.bounds`. */
  copyCorners(positions: Float32Array, indices: Uint16Array | Uint32Array | null): void {
    const { corners } = this
    const { order } = this.tree
    for (let place = 0, at = 0; place < order.length; place++) {
      for (let corner = order[place] * 3, end = corner + 3; corner < end; corner++) {
        const from = (indices ? indices[corner] : corner) * 3
        for (let axis = 0; axis < 3; axis++) corners[at++] = positions[from + axis]
      }
    }
  }

  /** Finds the closest hit, and writes it to the ray. A miss leaves the ray as it was. */
  closestHit(ray: Ray, faces: Faces = 0): boolean {
    this.faces = faces
    return this.search(ray, false)
  }

  /** As `closestHit`, but stops at the first hit that it finds, which is quicker. */
  anyHit(ray: Ray, faces: Faces = 0): boolean {
    this.faces = faces
    return this.search(ray, true)
  }

  // Möller and Trumbore 1997.
  protected hitLeaf(ray: Ray, first: number, end: number, anyHit: boolean): boolean {
    const { corners, faces } = this
    const { origin, direction } = ray
    const dx = direction[0]
    const dy = direction[1]
    const dz = direction[2]
    let found = false
    for (let place = first; place < end; place++) {
      const at = place * 9
      const ax = corners[at]
      const ay = corners[at + 1]
      const az = corners[at + 2]
      const bx = corners[at + 3] - ax
      const by = corners[at + 4] - ay
      const bz = corners[at + 5] - az
      const cx = corners[at + 6] - ax
      const cy = corners[at + 7] - ay
      const cz = corners[at + 8] - az
      const px = dy * cz - dz * cy
      const py = dz * cx - dx * cz
      const pz = dx * cy - dy * cx
      const determinant = bx * px + by * py + bz * pz
      if (determinant === 0 || determinant * faces < 0) continue
      const inverse = 1 / determinant
      const ox = origin[0] - ax
      const oy = origin[1] - ay
      const oz = origin[2] - az
      const u = (ox * px + oy * py + oz * pz) * inverse
      if (u < -OVERLAP || u > 1 + OVERLAP) continue
      const qx = oy * bz - oz * by
      const qy = oz * bx - ox * bz
      const qz = ox * by - oy * bx
      const v = (dx * qx + dy * qy + dz * qz) * inverse
      if (v < -OVERLAP || u + v > 1 + OVERLAP) continue
      const distance = (cx * qx + cy * qy + cz * qz) * inverse
      if (!(distance >= ray.near && distance <= ray.far)) continue
      // Rounding can give a triangle with no area a determinant.
      if (by * cz === bz * cy && bz * cx === bx * cz && bx * cy === by * cx) continue
      ray.far = distance
      ray.triangle = this.tree.order[place]
      ray.u = u
      ray.v = v
      ray.front = determinant > 0
      if (anyHit) return true
      found = true
    }
    return found
  }
}

function boxesOf(positions: Float32Array, indices: Uint16Array | Uint32Array | null): Float32Array {
  const count = Math.floor((indices ? indices.length : positions.length / 3) / 3)
  const boxes = new Float32Array(count * 6)
  for (let triangle = 0; triangle < count; triangle++) {
    const corner = triangle * 3
    const a = (indices ? indices[corner] : corner) * 3
    const b = (indices ? indices[corner + 1] : corner + 1) * 3
    const c = (indices ? indices[corner + 2] : corner + 2) * 3
    for (let axis = 0; axis < 3; axis++) {
      boxes[triangle * 6 + axis] = Math.min(positions[a + axis], positions[b + axis], positions[c + axis])
      boxes[triangle * 6 + axis + 3] = Math.max(positions[a + axis], positions[b + axis], positions[c + axis])
    }
  }
  return boxes
}
