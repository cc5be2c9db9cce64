import type { Batch } from '../../src/scene/batches.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { INSTANCE } from '../../src/scene/instances.ts'

/**
 * Writes the table's row and the world box of the first `count` of `slots`.
 * It runs for every moving mesh, so it is one flat loop that reads each number once.
 */
export function writeInstances({ instances, transforms, poses }: Frame, slots: Uint32Array, count: number): void {
  if (count === 0) return
  const { placements, boxes, entities, batches, flags } = instances
  const { data } = placements
  const m = transforms.matrices
  let boxed: Batch | null = null
  // prettier-ignore
  let x = 0.5, y = 0.5, z = 0.5, halfX = 0.5, halfY = 0.5, halfZ = 0.5

  for (let i = 0; i < count; i++) {
    const slot = slots[i]
    const e = entities[slot]
    const batch = batches[slot] as Batch
    const posed = batch.deformed && poses !== null
    if (batch !== boxed || posed) {
      boxed = batch
      const shader = batch.material.custom?.shader
      const padding = shader?.vertex ? shader.maxDisplacement : 0
      const local = posed ? poses.boxes : batch.geometry.box
      const from = posed ? 6 * e : 0
      x = local[from]
      y = local[from + 1]
      z = local[from + 2]
      halfX = local[from + 3] + padding
      halfY = local[from + 4] + padding
      halfZ = local[from + 5] + padding
    }

    const to = 16 * slot
    for (let axis = 0; axis < 3; axis++) {
      const row = 12 * e + 4 * axis
      // prettier-ignore
      const a = m[row], b = m[row + 1], c = m[row + 2], position = m[row + 3]
      data[to + 4 * axis] = a
      data[to + 4 * axis + 1] = b
      data[to + 4 * axis + 2] = c
      data[to + 4 * axis + 3] = position
      data[to + 12 + axis] = position - Math.fround(position)
      boxes[6 * slot + axis] = a * x + b * y + c * z + position
      boxes[6 * slot + 3 + axis] = Math.abs(a) * halfX + Math.abs(b) * halfY + Math.abs(c) * halfZ
    }
    data[to + 15] = (posed ? 2 * poses.offsets[e] : 0) + (flags[slot] & INSTANCE.RECEIVES ? 1 : 0)
  }
  placements.touchAll(slots, count)
}
