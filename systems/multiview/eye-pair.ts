import type { View } from '../../src/view/view.ts'
import type { Plan } from './plan.ts'

/** Metres. The reference is wide enough for all that the right eye sees from this far on. */
const NEAREST = 0.4
/** The entries of a projection that two eyes must share: all but the sideways shear. */
const SHARED = [0, 5, 9, 10, 14]
const TOLERANCE = 1e-4

/**
 * Plans the right eye as the view at slope 1 of a rig whose reference is the left eye, widened to the right.
 * Returns false for eyes in which a point does not stay on its row, as with canted displays.
 */
export function planEyePair(left: View, right: View, reference: View, plan: Plan, maxSize: number): boolean {
  const { clipFromView: m, viewFromWorld: place, width, height } = left
  if (width !== right.width || height !== right.height) return false
  for (let i = 0; i < 16; i++) if (i !== 12 && Math.abs(place[i] - right.viewFromWorld[i]) > TOLERANCE) return false
  for (let i = 0; i < SHARED.length; i++)
    if (Math.abs(m[SHARED[i]] - right.clipFromView[SHARED[i]]) > TOLERANCE) return false

  // A point's parallax is `perInverseMetre / distance + atInfinity`.
  const perInverseMetre = (width / 2) * m[0] * (place[12] - right.viewFromWorld[12])
  const atInfinity = (width / 2) * (right.clipFromView[8] - m[8])
  if (!(perInverseMetre > 0)) return false
  plan.parallaxes[0] = (perInverseMetre * (m[10] - 1)) / m[14] + atInfinity
  plan.parallaxes[1] = (perInverseMetre * (m[10] + 1)) / m[14] + atInfinity
  plan.parallaxes[2] = atInfinity
  const extra = 8 * Math.ceil(Math.max(perInverseMetre / NEAREST + atInfinity, 0) / 8)
  plan.width = Math.min(width + extra, 2 * width, maxSize)
  plan.height = height
  plan.margin = plan.slopes[0] = plan.viewSlopes[0] = 0
  plan.sourceCount = plan.viewSlopes[1] = 1
  plan.viewCount = 2
  plan.pictures = null

  const share = width / plan.width
  reference.index = 0
  reference.width = plan.width
  reference.height = height
  reference.origin.set(left.origin)
  reference.viewFromWorld.set(place)
  reference.clipFromView.set(m)
  reference.clipFromView[0] *= share
  reference.clipFromView[8] = (m[8] - 1) * share + 1
  reference.update()
  return true
}
