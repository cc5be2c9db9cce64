import type { DrawList } from '../../src/draw/draw-list.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Rect } from '../../src/gpu/device.ts'
import { Frustum } from '../../src/view/frustum.ts'
import { StabilisedInterval } from './stabilised-interval.ts'
import { Projection } from './projection.ts'

/** One tile of the atlas, and what it holds now. */
export class ShadowMap {
  readonly tile: Rect = { x: 0, y: 0, width: 0, height: 0 }
  readonly projection = new Projection()
  /** The x and y that a spot or point light's map is cropped to. */
  readonly crop = [new StabilisedInterval(), new StabilisedInterval()]
  /** Whether the camera being drawn looks it up. */
  inUse = false

  /** Its casters, parted by whether they have changed since the frame `settledAt`. */
  readonly still: DrawList
  readonly moving: DrawList
  settledAt: number
  /** Those that let some light through, once the world has any. */
  partial: DrawList | null = null
  /** The slot of a caster that is in neither list, as it shades nothing that is seen; or −1. */
  leftOut = -1
  /** The last frame in which the tile was found to hold these lists, or −1 if it holds nothing of use. */
  currentAt = -1
  /** What it saw then, and whether a caster in there has changed since. */
  readonly frustum = new Frustum()
  touched = false
  /** Whether the same tile of the atlas's spare copy holds the still casters alone. */
  stillIsKept = false

  constructor(frame: Frame) {
    this.still = frame.createDrawList()
    this.moving = frame.createDrawList()
    this.settledAt = frame.number
  }

  dispose(): void {
    this.still.dispose()
    this.moving.dispose()
    this.partial?.dispose()
  }
}
