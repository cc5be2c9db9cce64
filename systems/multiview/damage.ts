import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import { emptyBox, enclose } from '../../src/scene/bounds.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { Light } from '../../src/scene/lights.ts'
import { Footprint } from './footprint.ts'
import { pixelsPerUnit } from './rig.ts'

/** Texels of a shadow map by which filtering can spread a shadow. */
const FILTER_TEXELS = 4
/** Pixels by which the occlusion pass's half-size grid and its denoising spread a result. */
const DENOISE_PIXELS = 5
/** The share of its radius beyond which an occluder takes under 1% of the light, at a contrast of 1. */
const NOTICEABLE = 0.8
/** The same for anti-aliasing, for the widening of outlines and for filtering along a row. */
export const EDGE_PIXELS = 3

/** Where in the views this frame's changed meshes can show. */
export class Damage {
  /** Where they were and where they are. */
  readonly solid = new Footprint()
  /** That, and wherever their shadows and their occlusion reach. */
  readonly shade = new Footprint()
  /** Pixels to add around either. */
  padding = EDGE_PIXELS
  /** How far around a pixel the depth must be drawn, for its occlusion to come out as it does in a whole view. */
  apron = 0

  /** The box around all opaque meshes in view, and the distance to the nearest. */
  private readonly scene = new Float64Array(6)
  private nearest = 0
  private radius = 0
  private noticeable = 0
  private readonly box = new Float64Array(6)
  private readonly far = new Float64Array(6)

  constructor(private readonly context: Context) {}

  gather(frame: Frame): void {
    const { camera, changes, instances } = frame
    const { AmbientOcclusion } = this.context.tables
    this.solid.reset(camera)
    this.shade.reset(camera)
    this.measureScene(frame)
    this.radius = AmbientOcclusion.has(camera.entity) ? AmbientOcclusion.store.radius[camera.entity] : 0
    this.noticeable =
      this.radius * (1 - (1 - NOTICEABLE) / Math.max(AmbientOcclusion.store.contrast[camera.entity] || 0, 1))
    this.padding = this.radius > 0 ? DENOISE_PIXELS : EDGE_PIXELS
    const pixelsPerMetre = Math.max(pixelsPerUnit(camera), camera.height / (2 * camera.halfHeight))
    const distance = camera.orthographic ? 1 : Math.max(this.nearest - this.radius, camera.near)
    // Towards a side of the picture a sphere is stretched.
    const stretch = camera.orthographic ? 1 : Math.hypot(1, camera.halfWidth * camera.margin, camera.halfHeight)
    const reach = ((stretch + camera.spread) * this.radius * pixelsPerMetre) / distance
    this.apron = Math.min(Math.ceil(reach) + this.padding, 1e5)

    for (let i = 0; i < changes.count; i++) {
      const slot = changes.slots[i]
      this.addMesh(frame, changes.oldFlags[i], changes.oldBoxes, 6 * i)
      this.addMesh(frame, instances.flags[slot], instances.boxes, 6 * slot)
    }
  }

  private measureScene({ camera, opaque, instances: { boxes } }: Frame): void {
    const { viewFromWorld: m, origin } = camera.center
    emptyBox(this.scene)
    this.nearest = Infinity
    for (let i = 0; i < opaque.count; i++) {
      const at = 6 * opaque.slots[i]
      enclose(this.scene, boxes, at)
      let distance = 0
      for (let axis = 0; axis < 3; axis++) {
        const back = m[4 * axis + 2]
        distance -= Math.abs(back) * boxes[at + 3 + axis] + back * (boxes[at + axis] - origin[axis])
      }
      this.nearest = Math.min(this.nearest, distance)
    }
  }

  private addMesh({ lights }: Frame, flags: number, boxes: Float64Array, at: number): void {
    if (flags & INSTANCE.OPAQUE) {
      this.solid.add(boxes, at)
      this.shade.add(boxes, at, this.noticeable)
    }
    for (let i = 0; flags & (INSTANCE.CASTS | INSTANCE.DIMS) && i < lights.count; i++) {
      const light = lights.list[i]
      if (light.shadow < 0) continue
      const reaches = light.type === 'directional' ? this.sweep(light, boxes, at) : this.spread(light, boxes, at)
      if (reaches && intersect(this.box, this.scene)) this.shade.add(this.box, 0)
    }
  }

  /** Makes `box` hold a caster's shadow from a sun: the caster, moved along the light until it has left the scene. */
  private sweep({ direction, entity }: Light, boxes: Float64Array, at: number): boolean {
    const { scene, far } = this
    const { resolution, softness } = this.context.tables.Shadow.store
    const size = 2 * Math.hypot(scene[3], scene[4], scene[5])
    const away = Math.hypot(boxes[at] - scene[0], boxes[at + 1] - scene[1], boxes[at + 2] - scene[2])
    const texel = size / Math.min(resolution[entity], this.context.device.economy.shadowSide / 4)
    const box = this.grown(boxes, at, FILTER_TEXELS * texel + (softness[entity] * (size + away)) / 2)
    let length = Infinity
    for (let i = 0; i < 3; i++) {
      const gap = Math.sign(direction[i]) * (scene[i] - box[i]) + scene[3 + i] + box[3 + i]
      if (direction[i] !== 0) length = Math.min(length, gap / Math.abs(direction[i]))
    }
    if (!(length >= 0)) return false
    far.set(box)
    for (let i = 0; i < 3; i++) far[i] += length * direction[i]
    enclose(box, far, 0)
    return true
  }

  /** The same from a spot or point light: the caster, enlarged about the light until it is out of range. */
  private spread({ position, range, entity }: Light, boxes: Float64Array, at: number): boolean {
    const { far } = this
    const { resolution, softness } = this.context.tables.Shadow.store
    let farthest = 0
    for (let i = 0; i < 3; i++) farthest += (Math.abs(boxes[at + i] - position[i]) + boxes[at + 3 + i]) ** 2
    // A face of a cube has half the resolution over a right angle, and a wide spot light's map is no finer.
    const texel = (8 * Math.sqrt(farthest)) / Math.min(resolution[entity], this.context.device.economy.shadowSide / 4)
    const box = this.grown(boxes, at, FILTER_TEXELS * texel + softness[entity])
    let squared = 0
    for (let i = 0; i < 3; i++) squared += Math.max(Math.abs(box[i] - position[i]) - box[3 + i], 0) ** 2
    if (squared > range * range) return false
    const scale = range / Math.max(Math.sqrt(squared), 1e-6)
    for (let i = 0; i < 3; i++) {
      far[i] = position[i] + scale * (box[i] - position[i])
      far[3 + i] = squared > 0 ? scale * box[3 + i] : Math.abs(far[i] - position[i]) + range
    }
    enclose(box, far, 0)
    far.set(position)
    far.fill(range, 3)
    return intersect(box, far)
  }

  private grown(boxes: Float64Array, at: number, by: number): Float64Array {
    for (let i = 0; i < 6; i++) this.box[i] = boxes[at + i] + (i < 3 ? 0 : by)
    return this.box
  }
}

/** Cuts `box` down to what it shares with `other`. Returns false if that is nothing. */
function intersect(box: Float64Array, other: Float64Array): boolean {
  for (let i = 0; i < 3; i++) {
    const low = Math.max(box[i] - box[3 + i], other[i] - other[3 + i])
    const high = Math.min(box[i] + box[3 + i], other[i] + other[3 + i])
    if (low > high) return false
    box[i] = (low + high) / 2
    box[3 + i] = (high - low) / 2
  }
  return true
}
