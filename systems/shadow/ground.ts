import type { Batch } from '../../src/scene/batches.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { INVOLVED, type Extents } from './extents.ts'
import { neverShadesItself } from './shape-traits.ts'

/** Follows which mesh is the ground: the largest that cannot shade itself. */
export class Ground {
  /** −1 if there is none. */
  slot = -1

  private size = 0
  private seenAt = -1

  update({ instances, changes, number }: Frame): void {
    if (this.seenAt === number) return
    const { flags, boxes, batches } = instances
    let afresh = this.seenAt < 0 || !changes.isCompleteSince(this.seenAt)
    afresh ||= this.slot >= 0 && instances.changedAt[this.slot] === number
    this.seenAt = number
    if (afresh) this.slot = -1
    if (afresh) this.size = 0
    for (let i = 0, count = afresh ? instances.count : changes.count; i < count; i++) {
      const slot = afresh ? i : changes.slots[i]
      const size = boxes[6 * slot + 3] + boxes[6 * slot + 4] + boxes[6 * slot + 5]
      if (size <= this.size || (flags[slot] & INVOLVED) === 0 || !neverShadesItself(batches[slot] as Batch)) continue
      this.size = size
      this.slot = slot
    }
  }
}

/**
 * Whether a sun's maps can leave out the ground, which would fill every texel. They can if nothing that the camera
 * sees lies under it. `world` is measured along the world's axes.
 */
export function groundShadesNothing({ ground, content }: Extents, sunDirection: Float64Array, frame: Frame): boolean {
  if (ground < 0 || sunDirection[1] >= 0) return false
  const { boxes, batches, placements, layers } = frame.instances
  const { data } = placements
  const { camera } = frame
  const at = 6 * ground
  const top = boxes[at + 1] + boxes[at + 4]
  const sunk = top - content[2]
  if (sunk <= 1e-7 * (boxes[at + 3] + boxes[at + 5])) return true

  // What is sunk into a level, upright rectangle can be seen only past its edge.
  const eye = camera.center.origin
  const m = 16 * ground
  const upright = data[m + 5] > 0 && boxes[at + 4] === 0 && data[m + 2] === 0 && data[m + 8] === 0
  const seenFromAbove =
    eye[1] > top &&
    !camera.orthographic &&
    camera.viewCount === 1 &&
    camera.spread === 0 &&
    layers[ground] & camera.layers
  if (!upright || !seenFromAbove || !isRectangle(batches[ground] as Batch)) return false
  const share = sunk / (eye[1] - content[2])
  for (let axis = 0; axis < 3; axis += 2) {
    for (let side = 0; side < 2; side++) {
      const edge = content[2 * axis + side]
      const crossing = edge + share * (eye[axis] - edge)
      if (Math.max(Math.abs(edge - boxes[at + axis]), Math.abs(crossing - boxes[at + axis])) > boxes[at + 3 + axis])
        return false
    }
  }
  return true
}

/** Whether it is two triangles that face up and fill their box. */
function isRectangle({ geometry: { geometry, triangles, box } }: Batch): boolean {
  const { positions: p, indices } = geometry
  let area = 0
  for (let i = 0; i < 6 && triangles === 2; i++) {
    const next = i % 3 === 2 ? i - 2 : i + 1
    const a = 3 * (indices ? indices[i] : i)
    const b = 3 * (indices ? indices[next] : next)
    area += (p[a + 2] * p[b] - p[a] * p[b + 2]) / 2
  }
  return area > 3.9999 * box[3] * box[5]
}
