/** Axis-aligned bounding boxes (AABBs) by slot, with flags. A slot whose flags are 0 holds nothing. */
export interface BoxSet {
  /** 6 doubles each: the centre, then the half sizes. */
  readonly boxes: Float64Array
  readonly flags: Uint8Array
}

/** A region of the world, such as a frustum. */
export interface Volume {
  /** Whether the box of six numbers from `boxes[at]` may reach into it. */
  touchesBox(boxes: Float64Array, at: number): boolean
}

export class Sphere implements Volume {
  readonly centre = new Float64Array(3)
  radius = 0

  touchesBox(boxes: Float64Array, at: number): boolean {
    let squared = 0
    for (let i = 0; i < 3; i++) {
      const gap = Math.abs(boxes[at + i] - this.centre[i]) - boxes[at + 3 + i]
      if (gap > 0) squared += gap * gap
    }
    return squared <= this.radius * this.radius
  }
}

/** Makes a box hold nothing, so that the first `enclose` sets it. */
export function emptyBox(box: Float64Array): void {
  box.fill(0, 0, 3).fill(-Infinity, 3)
}

/** Grows `box` around the one at `boxes[at]`, with a little to spare for rounding. */
export function enclose(box: Float64Array, boxes: Float64Array, at: number): void {
  for (let i = 0; i < 3; i++) {
    const low = boxes[at + i] - boxes[at + 3 + i]
    const high = boxes[at + i] + boxes[at + 3 + i]
    if (low >= box[i] - box[3 + i] && high <= box[i] + box[3 + i]) continue
    const least = Math.min(low, box[i] - box[3 + i])
    const most = Math.max(high, box[i] + box[3 + i])
    box[i] = (least + most) / 2
    box[3 + i] = (most - least) / 2 + 1e-14 * (Math.abs(least) + Math.abs(most))
  }
}
