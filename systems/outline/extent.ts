import type { Rect } from '../../src/gpu/rect.ts'
import type { View } from '../../src/view/view.ts'

/** The part of a view that some boxes may cover. */
export class Extent {
  /** Left, bottom, right and top, from −1 to 1. */
  private readonly sides = new Float64Array(4)

  clear(): void {
    this.sides.fill(Infinity, 0, 2).fill(-Infinity, 2)
  }

  /** Takes in the world box at `boxes[at]`. One that reaches behind the eye may cover anything. */
  add(boxes: Float64Array, at: number, { clipFromWorld: m, origin }: View): void {
    const { sides } = this
    for (let corner = 0; corner < 8; corner++) {
      const x = boxes[at] - origin[0] + (corner & 1 ? boxes[at + 3] : -boxes[at + 3])
      const y = boxes[at + 1] - origin[1] + (corner & 2 ? boxes[at + 4] : -boxes[at + 4])
      const z = boxes[at + 2] - origin[2] + (corner & 4 ? boxes[at + 5] : -boxes[at + 5])
      const w = m[3] * x + m[7] * y + m[11] * z + m[15]
      for (let i = 0; i < 2; i++) {
        const place = (m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i]) / w
        sides[i] = w > 0 ? Math.min(sides[i], place) : -1
        sides[2 + i] = w > 0 ? Math.max(sides[2 + i], place) : 1
      }
    }
  }

  /** Writes it in the pixels of a picture of that size, with `padding` all round. Returns false if nothing is in the picture. */
  toPixels(width: number, height: number, padding: number, out: Rect): boolean {
    const { sides } = this
    if (!(sides[0] < 1 && sides[1] < 1 && sides[2] > -1 && sides[3] > -1)) return false
    out.x = Math.max(Math.floor(((sides[0] + 1) / 2) * width) - padding, 0)
    out.y = Math.max(Math.floor(((sides[1] + 1) / 2) * height) - padding, 0)
    out.width = Math.min(Math.ceil(((sides[2] + 1) / 2) * width) + padding, width) - out.x
    out.height = Math.min(Math.ceil(((sides[3] + 1) / 2) * height) + padding, height) - out.y
    return true
  }
}
