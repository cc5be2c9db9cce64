import { grown } from '../base/grow.ts'

/** Every entity's place in the world and in the hierarchy, by entity id. */
export class Transforms {
  /** `worldFromLocal`: 12 doubles each, three rows of four. So elements 3, 7 and 11 are the position. */
  matrices = new Float64Array(0)
  /** The number of the frame in which the matrix last changed. */
  movedAt = new Uint32Array(0)
  /** 1 where the entity can be drawn; 0 where it or an ancestor has a bad value or a scale of 0. */
  valid = new Uint8Array(0)
  /** 1 where a scale of 0 is all that is amiss. The matrix is then true, but cannot be inverted. */
  collapsed = new Uint8Array(0)
  /** 1 where the matrix turns triangles over. */
  mirrored = new Uint8Array(0)

  /**
   * The first `movedCount` are the entities whose matrix was written in this frame, each once and after its parent:
   * those that moved, changed parent, gained or lost a Transform, or hang from one that did. Some may no longer exist.
   */
  moved = new Uint32Array(0)
  movedCount = 0

  /** The hierarchy, with 0 for none. It has no cycles, and holds ancestors that have no Transform too. */
  parents = new Int32Array(0)
  firstChild = new Int32Array(0)
  nextSibling = new Int32Array(0)

  /** Makes room for the ids below `ids`. */
  reserve(ids: number): void {
    if (ids <= this.parents.length) return
    this.parents = grown(this.parents, ids)
    const { length } = this.parents
    this.matrices = grown(this.matrices, 12 * length)
    this.movedAt = grown(this.movedAt, length)
    this.valid = grown(this.valid, length)
    this.collapsed = grown(this.collapsed, length)
    this.mirrored = grown(this.mirrored, length)
    this.moved = grown(this.moved, length)
    this.firstChild = grown(this.firstChild, length)
    this.nextSibling = grown(this.nextSibling, length)
  }

  /** Writes the entity's position. */
  positionOf(entity: number, out: Float64Array): void {
    for (let i = 0; i < 3; i++) out[i] = this.matrices[12 * entity + 4 * i + 3]
  }

  /** Writes the unit vector along which it faces: its −Z. */
  forwardOf(entity: number, out: Float64Array): void {
    for (let i = 0; i < 3; i++) out[i] = -this.matrices[12 * entity + 4 * i + 2]
    const length = Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2])
    for (let i = 0; i < 3; i++) out[i] /= length
  }
}

/** Writes the inverse of the 3 × 3 part of the matrix at `m[at]`, row by row: its transposed cofactors over its determinant. */
export function invertAxes(m: Float64Array, at: number, out: Float64Array): void {
  // prettier-ignore
  const a = m[at], b = m[at + 1], c = m[at + 2], d = m[at + 4], e = m[at + 5], f = m[at + 6], g = m[at + 8], h = m[at + 9], i = m[at + 10]
  const k = 1 / (a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g))
  out[0] = k * (e * i - f * h)
  out[1] = k * (c * h - b * i)
  out[2] = k * (b * f - c * e)
  out[3] = k * (f * g - d * i)
  out[4] = k * (a * i - c * g)
  out[5] = k * (c * d - a * f)
  out[6] = k * (d * h - e * g)
  out[7] = k * (b * g - a * h)
  out[8] = k * (a * e - b * d)
}
