import type { CameraState } from '../../src/view/camera-state.ts'
import { farthestCorner, type Extents } from './extents.ts'

/** A camera that moves for this many frames without looking up again is taken to have stopped doing so. */
const PATIENCE_FRAMES = 600

/**
 * The greatest depth at which a camera could see a mesh, whichever way it turned. A camera that looks down on the world
 * sees only a little of it, and gets tight maps. One that has looked up may do so again, and its maps keep their size.
 */
export class Horizon {
  ofAll = 0
  /** For any mesh but the ground. */
  ofContent = 0

  /** The least `ReceiverDepthRange.descent` of late. */
  private descent = Infinity
  private waited = 0
  private place = 0

  /** `world` is measured along the world's axes. */
  update({ center: { origin }, far }: CameraState, descent: number, world: Extents): void {
    const place = origin[0] + origin[1] + origin[2]
    if (descent <= 2 * this.descent) this.waited = 0
    else if (place !== this.place) this.waited++
    this.place = place
    if (descent < this.descent || this.waited > PATIENCE_FRAMES) this.descent = descent

    const ground = this.descent > 0 ? (origin[1] - world.all[2]) / this.descent : Infinity
    this.ofAll = Math.min(far, ground, farthestCorner(world.all, origin))
    this.ofContent = Math.min(this.ofAll, farthestCorner(world.content, origin))
  }
}
