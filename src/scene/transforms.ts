/** Every entity's place in the world, by entity id. */
export class Transforms {
  /** `worldFromLocal`: 12 doubles each, three rows of four. So elements 3, 7 and 11 are the position. */
  matrices = new Float64Array(0)
  /** The number of the frame in which the matrix last changed. */
  movedAt = new Uint32Array(0)
  /** 1 where the matrix can be used; 0 where a bad value, the entity's own or an ancestor's, has made it invalid. */
  valid = new Uint8Array(0)
  /** 1 where the matrix turns triangles over. */
  mirrored = new Uint8Array(0)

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
