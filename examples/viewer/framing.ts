import { vec3 } from 'gl-matrix'
import type { Bounds, Vec3 } from 'relievo'
import { direction, type Pose } from './orbit.ts'

const [AZIMUTH, ELEVATION] = [0.35, 0.19]
/** The share of the picture's width or height that a subject may fill. */
const FILL = 0.9

/** The nearest pose from which every corner of `bounds` is in the picture. */
export function framing({ min, max }: Bounds, fovY: number, aspect: number): Pose {
  const target: Vec3 = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2]
  const back = direction(AZIMUTH, ELEVATION)
  const right = direction(AZIMUTH + Math.PI / 2, 0)
  const up = direction(AZIMUTH, ELEVATION + Math.PI / 2)
  const slope = FILL * Math.tan(fovY / 2)
  let distance = 0
  for (let bits = 0; bits < 8; bits++) {
    const corner = target.map((centre, axis) => (bits & (1 << axis) ? max : min)[axis] - centre)
    const offAxis = Math.max(Math.abs(vec3.dot(corner, right)) / aspect, Math.abs(vec3.dot(corner, up)))
    distance = Math.max(distance, vec3.dot(corner, back) + offAxis / slope)
  }
  return { target, distance: distance || 1, azimuth: AZIMUTH, elevation: ELEVATION }
}
