import { buildTree } from '../../../src/bvh/build-tree.ts'
import { Bvh } from '../../../src/bvh/bvh.ts'
import { Ray } from '../../../src/bvh/ray.ts'
import type { Swatch } from '../messages.ts'
import { normalOf, type PlacedBody } from './placed-body.ts'
import { mapAt } from './surface-color.ts'

/** After this many holes in one cut-out mesh, a ray counts as stopped. */
const MAX_HOLES = 8

/** The upper of two levels of BVH: its leaves are bodies, and carry a ray into their shape's space. */
export class BodyBvh extends Bvh {
  /** What `cast` last hit, where, and the unit normal there on the ray's side. */
  body!: PlacedBody
  readonly point = new Float64Array(3)
  readonly normal = new Float64Array(3)

  private readonly local = new Ray()
  private readonly corners = new Float64Array(9)
  private readonly texel = new Float64Array(4)
  private castersOnly = false

  constructor(
    readonly bodies: readonly PlacedBody[],
    readonly swatches: ReadonlyMap<number, Swatch>,
  ) {
    const boxes = new Float32Array(bodies.length * 6)
    bodies.forEach(({ box }, i) => boxes.set(box, i * 6))
    super(buildTree(boxes, 1))
  }

  /** Finds the closest hit. `ray.front` is then false only on a side that is never drawn. */
  cast(ray: Ray): boolean {
    this.castersOnly = false
    if (!this.search(ray, false)) return false
    const { normal, point, corners } = this
    const { origin, direction } = ray
    this.body.cornersOf(ray.triangle, corners)
    normalOf(corners, normal)
    const side = normal[0] * direction[0] + normal[1] * direction[1] + normal[2] * direction[2] > 0 ? -1 : 1
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] *= side
      point[axis] = origin[axis] + direction[axis] * ray.far
    }
    return true
  }

  /** Whether anything is in the ray's way; with `castersOnly`, anything that casts shadows. */
  blocks(ray: Ray, castersOnly = false): boolean {
    this.castersOnly = castersOnly
    return this.search(ray, true)
  }

  protected hitLeaf(ray: Ray, first: number, end: number, anyHit: boolean): boolean {
    const { local } = this
    const { origin, direction } = ray
    let found = false
    for (let place = first; place < end; place++) {
      const placed = this.bodies[this.tree.order[place]]
      if (this.castersOnly && !placed.body.castsShadow) continue
      const { inverse: m, worldFromShape, paint } = placed
      const x = origin[0] - worldFromShape[3]
      const y = origin[1] - worldFromShape[7]
      const z = origin[2] - worldFromShape[11]
      for (let row = 0, r = 0; row < 3; row++, r += 3) {
        local.origin[row] = m[r] * x + m[r + 1] * y + m[r + 2] * z
        local.direction[row] = m[r] * direction[0] + m[r + 1] * direction[1] + m[r + 2] * direction[2]
      }
      local.near = ray.near
      local.far = ray.far
      const { bvh } = placed.shape
      const hit = paint.cutoff > 0 ? this.hitCutOut(placed, ray) : anyHit ? bvh.anyHit(local) : bvh.closestHit(local)
      if (!hit) continue
      ray.far = local.far
      if (anyHit) return true
      ray.triangle = local.triangle
      ray.u = local.u
      ray.v = local.v
      ray.front = local.front || paint.doubleSided
      this.body = placed
      found = true
    }
    return found
  }

  private hitCutOut({ shape, paint }: PlacedBody, ray: Ray): boolean {
    const { local, texel } = this
    for (let holes = 0; shape.bvh.closestHit(local); holes++) {
      mapAt(texel, paint.colorMap, this.swatches, shape, local)
      if (texel[3] >= paint.cutoff || holes === MAX_HOLES) return true
      local.near = local.far * (1 + 1e-7) + 1e-12
      local.far = ray.far
    }
    return false
  }
}
