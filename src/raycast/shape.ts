import type { Geometry } from '../assets/geometry.ts'
import { TriangleBvh } from '../bvh/triangle-bvh.ts'

/** Triangles that a ray can be cast at. */
export class Shape {
  readonly bvh: TriangleBvh

  /** With `like`, a shape of the same triangles elsewhere, its tree is copied, and `refit` must follow. */
  constructor(
    public positions: Float32Array,
    readonly indices: Geometry['indices'],
    like?: Shape,
  ) {
    this.bvh = new TriangleBvh(positions, indices, like && { ...like.bvh.tree, bounds: like.bvh.tree.bounds.slice() })
  }

  /** Follows a change in `positions`, by measuring the tree's boxes again. It is many times quicker than a new tree. */
  refit(): void {
    const { positions, indices } = this
    const { bounds, links, order } = this.bvh.tree
    this.bvh.copyCorners(positions, indices)
    // Children come after their parent.
    for (let node = links.length / 2 - 1; node >= 0; node--) {
      const link = links[2 * node]
      const count = links[2 * node + 1]
      for (let axis = 0; axis < 3; axis++) {
        let low = count > 0 ? Infinity : Math.min(bounds[6 * link + axis], bounds[6 * link + 6 + axis])
        let high = count > 0 ? -Infinity : Math.max(bounds[6 * link + 3 + axis], bounds[6 * link + 9 + axis])
        for (let place = link; place < link + count; place++) {
          for (let corner = 3 * order[place], end = corner + 3; corner < end; corner++) {
            const value = positions[3 * (indices ? indices[corner] : corner) + axis]
            if (value < low) low = value
            if (value > high) high = value
          }
        }
        // A little to spare, so that rounding cannot lose a ray along a face.
        const slack = count > 0 ? Math.max(-low, high, 1e-20) * 3e-7 : 0
        bounds[6 * node + axis] = low - slack
        bounds[6 * node + 3 + axis] = high + slack
      }
    }
  }

  /** Writes a vector that points out of the triangle's front. It is not of unit length. */
  normalOf(triangle: number, out: Float64Array): void {
    const { positions: p, indices } = this
    const corner = 3 * triangle
    const a = 3 * (indices ? indices[corner] : corner)
    const b = 3 * (indices ? indices[corner + 1] : corner + 1)
    const c = 3 * (indices ? indices[corner + 2] : corner + 2)
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3
      const v = (axis + 2) % 3
      out[axis] = (p[b + u] - p[a + u]) * (p[c + v] - p[a + v]) - (p[b + v] - p[a + v]) * (p[c + u] - p[a + u])
    }
  }
}

const restShapes = /* @__PURE__ */ new WeakMap<Geometry, { revision: number; shape: Shape }>()

/** The geometry as it was modelled. Its BVH is built on first need, and all entities and worlds share it. */
export function restShapeOf(geometry: Geometry): Shape {
  const { positions, indices, revision } = geometry
  const known = restShapes.get(geometry)
  if (known?.revision === revision) return known.shape
  let shape = known?.shape
  // Water and cloth change their vertices in every frame, and keep their triangles.
  if (shape && indices && shape.indices?.length === indices.length && shape.indices.every((v, i) => v === indices[i])) {
    shape.positions = positions
    shape.refit()
  } else shape = new Shape(positions, indices)
  restShapes.set(geometry, { revision, shape })
  return shape
}
