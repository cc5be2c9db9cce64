import { TriangleBvh } from '../../../src/bvh/triangle-bvh.ts'
import type { Body, Paint, Shape } from '../messages.ts'

export class TracedShape {
  readonly bvh: TriangleBvh

  constructor(readonly data: Shape) {
    this.bvh = new TriangleBvh(data.positions, data.indices)
  }

  /** The vertex at one corner of a triangle. */
  vertex(triangle: number, corner: number): number {
    const { indices } = this.data
    return indices ? indices[triangle * 3 + corner] : triangle * 3 + corner
  }
}

/** A body, with what rays need of it. */
export class PlacedBody {
  readonly worldFromShape: Float64Array
  /** The inverse of the matrix's first three columns, as rows. */
  readonly inverse = new Float64Array(9)
  /** The least x, y and z in the world, then the greatest. */
  readonly box = new Float64Array(6)
  /** False if it has no triangles, or is scaled to nothing. */
  readonly solid: boolean

  constructor(
    readonly id: number,
    public body: Body,
    readonly shape: TracedShape,
    public paint: Paint,
  ) {
    const m = (this.worldFromShape = Float64Array.from(body.worldFromShape))
    const { inverse } = this
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) {
        const [r, s, c, d] = [((column + 1) % 3) * 4, ((column + 2) % 3) * 4, (row + 1) % 3, (row + 2) % 3]
        inverse[row * 3 + column] = m[r + c] * m[s + d] - m[r + d] * m[s + c]
      }
    }
    const determinant = m[0] * inverse[0] + m[1] * inverse[3] + m[2] * inverse[6]
    for (let i = 0; i < 9; i++) inverse[i] /= determinant
    this.solid = shape.bvh.tree.links.length > 0 && inverse.every(Number.isFinite)
    if (this.solid) this.boxOfNode(0, this.box)
  }

  /** Writes the world box of a node of the shape's tree. */
  boxOfNode(node: number, out: Float64Array): void {
    const { bounds } = this.shape.bvh.tree
    const m = this.worldFromShape
    for (let row = 0; row < 3; row++) {
      let low = m[row * 4 + 3]
      let high = low
      for (let axis = 0; axis < 3; axis++) {
        const a = m[row * 4 + axis] * bounds[node * 6 + axis]
        const b = m[row * 4 + axis] * bounds[node * 6 + axis + 3]
        low += Math.min(a, b)
        high += Math.max(a, b)
      }
      out[row] = low
      out[row + 3] = high
    }
  }

  /** Writes a triangle's three corners in the world. */
  cornersOf(triangle: number, out: Float64Array): void {
    const { positions } = this.shape.data
    const m = this.worldFromShape
    for (let corner = 0; corner < 3; corner++) {
      const at = this.shape.vertex(triangle, corner) * 3
      for (let row = 0; row < 3; row++) {
        const r = row * 4
        out[corner * 3 + row] =
          m[r] * positions[at] + m[r + 1] * positions[at + 1] + m[r + 2] * positions[at + 2] + m[r + 3]
      }
    }
  }
}

/** Writes the unit normal of three corners. */
export function normalOf(corners: Float64Array, out: Float64Array): void {
  const ax = corners[3] - corners[0]
  const ay = corners[4] - corners[1]
  const az = corners[5] - corners[2]
  const bx = corners[6] - corners[0]
  const by = corners[7] - corners[1]
  const bz = corners[8] - corners[2]
  const x = ay * bz - az * by
  const y = az * bx - ax * bz
  const z = ax * by - ay * bx
  const scale = 1 / (Math.sqrt(x * x + y * y + z * z) || 1)
  out[0] = x * scale
  out[1] = y * scale
  out[2] = z * scale
}
