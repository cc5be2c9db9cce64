import type { Frame } from '../../src/frame/frame.ts'
import { Sphere } from '../../src/scene/bounds.ts'
import type { Light } from '../../src/scene/lights.ts'
import { INVOLVED } from './extents.ts'

/** A box around the meshes that one spot or point light reaches, so that what moves elsewhere leaves its maps alone. */
export class LocalLightBounds {
  /** The least and the most of x, then of y, then of z, in the world. */
  readonly box = new Float64Array(6)

  /** Set it when a mesh in `sphere` changes. */
  stale = true
  /** All that the light reaches. */
  readonly sphere = new Sphere()

  private ground = -1
  /** The position, direction, angle and reach that it was measured for. */
  private readonly pose = new Float64Array(8)

  /** The slot `ground` is left out: it takes shadows only where the local light sees another mesh. */
  measure({ instances, index }: Frame, ground: number, light: Light, far: number): void {
    const { box, pose } = this
    const { position, direction, outerAngle } = light
    let same = !this.stale && this.ground === ground && pose[6] === outerAngle && pose[7] === far
    for (let i = 0; i < 3; i++) same &&= pose[i] === position[i] && pose[3 + i] === direction[i]
    if (same) return
    this.stale = false
    this.ground = ground
    this.sphere.centre.set(position)
    this.sphere.radius = far
    for (let i = 0; i < 3; i++) {
      pose[i] = position[i]
      pose[3 + i] = direction[i]
      box[2 * i] = Infinity
      box[2 * i + 1] = -Infinity
    }
    pose[6] = outerAngle
    pose[7] = far

    const { flags, boxes } = instances
    const count = index.gather(this.sphere, INVOLVED)
    const spot = light.type === 'spot'
    const cos = Math.cos(outerAngle)
    const sin = Math.sin(outerAngle)
    for (let entry = 0; entry < count; entry++) {
      const slot = index.gathered[entry]
      const at = 6 * slot
      if (slot === ground || (flags[slot] & INVOLVED) === 0 || !this.sphere.touchesBox(boxes, at)) continue
      const x = boxes[at] - position[0]
      const y = boxes[at + 1] - position[1]
      const z = boxes[at + 2] - position[2]
      const radius = Math.sqrt(boxes[at + 3] ** 2 + boxes[at + 4] ** 2 + boxes[at + 5] ** 2)
      const squared = x * x + y * y + z * z
      const along = x * direction[0] + y * direction[1] + z * direction[2]
      if (spot && cos * Math.sqrt(Math.max(squared - along * along, 0)) - sin * along > radius) continue
      for (let i = 0; i < 3; i++) {
        box[2 * i] = Math.min(box[2 * i], boxes[at + i] - boxes[at + 3 + i])
        box[2 * i + 1] = Math.max(box[2 * i + 1], boxes[at + i] + boxes[at + 3 + i])
      }
    }
  }
}
