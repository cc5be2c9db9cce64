import type { Vec3 } from '../../../src/base/vectors.ts'
import { LATTICE_SHIFT, SIDE } from '../layout.ts'
import { normalOf, type PlacedBody } from './placed-body.ts'

/** Shading looks a little way off a surface, so a cell counts that comes this near to one, as a share of its size. */
const MARGIN = 0.12

export const nodeAt = (x: number, y: number, z: number): number => (z * SIDE + y) * SIDE + x
/** From a cell's lowest node to each of its corners. */
export const CORNERS = Array.from({ length: 8 }, (_, k) => nodeAt(k & 1, (k >> 1) & 1, k >> 2))

/** Finds the nodes of a level's lattice that are corners of a cell with a surface in it. */
export class Occupancy {
  readonly nodes: number[] = []
  private readonly marks = new Uint8Array(SIDE ** 3)
  private readonly box = new Float64Array(6)
  private readonly range = new Int32Array(6)
  private readonly corners = new Float64Array(9)
  private readonly normal = new Float64Array(3)
  private readonly origin: number[]

  constructor(
    centre: Vec3,
    private readonly spacing: number,
  ) {
    this.origin = centre.map((cells) => (cells - SIDE / 2 + LATTICE_SHIFT) * spacing)
  }

  add(body: PlacedBody, node = 0): void {
    const { box, corners } = this
    const { links, order } = body.shape.bvh.tree
    body.boxOfNode(node, box)
    if (!this.findRange()) return
    if (Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]) < this.spacing) return this.mark(false)
    const link = links[node * 2]
    const count = links[node * 2 + 1]
    if (count === 0) {
      this.add(body, link)
      this.add(body, link + 1)
    }
    for (let place = link; place < link + count; place++) {
      body.cornersOf(order[place], corners)
      for (let axis = 0; axis < 3; axis++) {
        box[axis] = Math.min(corners[axis], corners[axis + 3], corners[axis + 6])
        box[axis + 3] = Math.max(corners[axis], corners[axis + 3], corners[axis + 6])
      }
      normalOf(corners, this.normal)
      if (this.findRange()) this.mark(true)
    }
  }

  /** Finds the cells that the box touches, and says whether there are any. */
  private findRange(): boolean {
    const { box, range, origin, spacing } = this
    for (let axis = 0; axis < 3; axis++) {
      const low = Math.max(Math.floor((box[axis] - origin[axis]) / spacing - MARGIN), 0)
      const high = Math.min(Math.floor((box[axis + 3] - origin[axis]) / spacing + MARGIN), SIDE - 2)
      if (!(low <= high)) return false
      range[axis] = low
      range[axis + 3] = high
    }
    return true
  }

  /** Marks the cells in the range: all of them, or those that the triangle's plane cuts. */
  private mark(onPlane: boolean): void {
    const { range, normal, corners, origin, marks } = this
    let offset = 0
    let reach = MARGIN
    for (let axis = 0; axis < 3; axis++) {
      offset += normal[axis] * ((corners[axis] - origin[axis]) / this.spacing - 0.5)
      reach += Math.abs(normal[axis]) / 2
    }
    for (let z = range[2]; z <= range[5]; z++) {
      for (let y = range[1]; y <= range[4]; y++) {
        for (let x = range[0]; x <= range[3]; x++) {
          if (onPlane && Math.abs(normal[0] * x + normal[1] * y + normal[2] * z - offset) > reach) continue
          for (let k = 0; k < 8; k++) {
            const node = nodeAt(x, y, z) + CORNERS[k]
            if (!marks[node]) this.nodes.push(node)
            marks[node] = 1
          }
        }
      }
    }
  }
}
