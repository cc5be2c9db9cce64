import type { Frustum } from '../../src/frame/frustum.ts'
import type { Light } from '../../src/frame/light.ts'
import { aimAxes, type Projection } from './projection.ts'

/** A wider cone would spend most of one map on its rim, and takes the six faces of a cube instead. */
const WIDEST_SPOT = 1.1
/** The far plane over the near one. At this, 16 bits of logarithmic depth are a fifteenth of a default texel. */
const DEPTH_RATIO = 4096

export const CUBE_FACES = 6

export function needsCube(light: Light): boolean {
  return light.outerAngle > WIDEST_SPOT
}

/** Projects a spot light's map, or a cube's face: −X, +X, −Y, +Y, −Z, +Z. Each overlaps the next by `border` texels. */
export function projectLocal(
  light: Light,
  face: number,
  far: number,
  size: number,
  border: number,
  out: Projection,
): void {
  const cube = needsCube(light)
  out.perspective = true
  out.origin.set(light.position)
  if (cube) {
    const axis = face >> 1
    out.axes.fill(0)
    out.axes[(axis + 1) % 3] = out.axes[3 + ((axis + 2) % 3)] = 1
    out.axes[6 + axis] = face & 1 ? 1 : -1
  } else aimAxes(out.axes, light.direction)
  out.halfWidth = out.halfHeight = (cube ? 1 : Math.tan(light.outerAngle)) / (1 - (2 * border) / size)
  out.near = far / DEPTH_RATIO
  out.far = far
  out.depthStart = Math.log(out.near)
  out.depthSpan = Math.log(DEPTH_RATIO)
}

/** Whether the pyramid of a perspective map may reach into a camera's frustum. */
export function reachesInto({ origin, axes, halfWidth, far }: Projection, { planes }: Frustum): boolean {
  for (let at = 0; at < planes.length; at += 4) {
    let apex = planes[at + 3]
    let base = 0
    for (let axis = 0; axis < 3; axis++) {
      apex += planes[at + axis] * origin[axis]
      const along =
        planes[at] * axes[3 * axis] + planes[at + 1] * axes[3 * axis + 1] + planes[at + 2] * axes[3 * axis + 2]
      base += axis < 2 ? halfWidth * Math.abs(along) : along
    }
    if (apex < 0 && apex + far * base < 0) return false
  }
  return true
}
