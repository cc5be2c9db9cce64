import { sizeOf } from '../../src/assets/texture.ts'
import { grown } from '../../src/base/grow.ts'
import type { Context } from '../../src/runtime/system.ts'

/** The doubles of one viewer. It allows an error of `FLAT + SLOPE × distance` metres, or none at all if `FLAT` is −1. */
export const VIEWER = { X: 0, FLAT: 3, SLOPE: 4, LAYERS: 5, REACH: 6, SIZE: 7 } as const

/**
 * What each camera allows. It goes by distance and not by direction, so that turning changes no level, and redraws no
 * shadow map.
 */
export class Viewers {
  data = new Float64Array(0)
  count = 0
  /** The sum over all frames of the farthest that any camera moved, times its `SLOPE`. No allowance has changed by more. */
  readonly drift = new Float64Array(1)
  /**
   * By entity, for a camera whose views are not its own lens's, as on a 3D display or in a headset: the frame in which
   * that was seen; its height in pixels; its half width and half height; and how far its eyes are from the entity.
   */
  private rigs = new Float64Array(0)
  private readonly next = new Float64Array(VIEWER.SIZE)

  constructor(private readonly context: Context) {}

  /** Returns whether anything but the cameras' places has changed. */
  update(): boolean {
    const { tables, frame } = this.context
    const { entities } = tables.Camera
    const { next } = this
    const data = (this.data = grown(this.data, VIEWER.SIZE * entities.length))
    let count = 0
    let changed = false
    let step = 0
    for (let i = 0; i < entities.length; i++) {
      if (!frame.transforms.valid[entities[i]] || tables.Camera.fault(entities[i])) continue
      this.read(entities[i])
      const at = VIEWER.SIZE * count++
      const moved = Math.sqrt((next[0] - data[at]) ** 2 + (next[1] - data[at + 1]) ** 2 + (next[2] - data[at + 2]) ** 2)
      step = Math.max(step, moved * next[VIEWER.SLOPE])
      for (let j = 0; j < VIEWER.SIZE; j++) {
        changed ||= j >= VIEWER.FLAT && data[at + j] !== next[j]
        data[at + j] = next[j]
      }
    }
    this.drift[0] += step
    changed ||= count !== this.count
    this.count = count
    return changed
  }

  /** Notes the views of the camera being drawn, for the next frame. Returns true if this one went without. */
  observe(): boolean {
    const { camera, quilt, number, transforms } = this.context.frame
    if (camera.entity === 0 || !(quilt || camera.request?.views)) return false
    const at = 5 * camera.entity
    const rigs = (this.rigs = grown(this.rigs, at + 5))
    const news = rigs[at] !== number - 1 || rigs[at + 1] !== camera.height
    let away = camera.spread * camera.focus
    for (let i = 0; i < 3; i++)
      away += Math.abs(camera.center.origin[i] - transforms.matrices[12 * camera.entity + 4 * i + 3])
    rigs[at] = number
    rigs[at + 1] = camera.height
    // In steps, so that a head's small movements do not have every level chosen afresh.
    rigs[at + 2] = 2 ** (Math.ceil(16 * Math.log2(camera.halfWidth)) / 16)
    rigs[at + 3] = 2 ** (Math.floor(16 * Math.log2(camera.halfHeight)) / 16)
    rigs[at + 4] = Math.ceil(4 * away) / 4
    return news
  }

  private read(e: number): void {
    const { tables, frame, device, problems } = this.context
    const { projection, fovY, height, viewport, renderScale, target, layers } = tables.Camera.store
    const { next, rigs } = this
    frame.transforms.positionOf(e, next)
    next.fill(0, VIEWER.FLAT)
    next[VIEWER.LAYERS] = layers[e] | 0
    const fault = tables.LevelOfDetail.has(e) && tables.LevelOfDetail.fault(e)
    if (fault) problems.error(`${fault} Its meshes are drawn whole.`)
    if (fault || !tables.LevelOfDetail.has(e)) return void (next[VIEWER.FLAT] = -1)

    const size = target[e] && sizeOf(target[e].source)
    const across = viewport[e][2] * (size ? size[0] : device.gl.drawingBufferWidth)
    const up = viewport[e][3] * (size ? size[1] : device.gl.drawingBufferHeight)
    const orthographic = projection[e] === 'orthographic'
    const rigged = 5 * e < rigs.length && rigs[5 * e] > 0 && rigs[5 * e] === frame.number - 1
    const halfHeight = rigged ? rigs[5 * e + 3] : orthographic ? height[e] / 2 : Math.tan(fovY[e] / 2)
    const halfWidth = rigged ? rigs[5 * e + 2] : (halfHeight * across) / Math.max(up, 1)
    const pixels = Math.max(rigged ? rigs[5 * e + 1] : up * renderScale[e], 1)
    const allowed = (tables.LevelOfDetail.store.error[e] * 2 * halfHeight) / pixels
    // What is seen in a corner is less deep than it is far, and so is larger.
    if (orthographic) next[VIEWER.FLAT] = allowed
    else next[VIEWER.SLOPE] = allowed / Math.sqrt(1 + halfWidth * halfWidth + halfHeight * halfHeight)
    next[VIEWER.REACH] = rigged ? rigs[5 * e + 4] : 0
  }
}
