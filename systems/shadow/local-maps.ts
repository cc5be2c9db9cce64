import type { Frustum } from '../../src/view/frustum.ts'
import type { Light } from '../../src/scene/lights.ts'
import type { StabilisedInterval } from './stabilised-interval.ts'
import { aimAxes, type Projection } from './projection.ts'

/** A wider cone would spend most of one map on its rim, and takes the six faces of a cube instead. */
const WIDEST_SPOT = 1.1
/** The far plane over the near one. At this, a step of 16-bit logarithmic depth is a fifteenth of a default texel. */
const DEPTH_RATIO = 4096

export const CUBE_FACES = 6

const range = /* @__PURE__ */ new Float64Array(6)

export function needsCube(light: Light): boolean {
  return light.outerAngle > WIDEST_SPOT
}

/** Aims a spot light's map, or a cube's face: −X, +X, −Y, +Y, −Z, +Z. */
export function aimLocal(light: Light, face: number, far: number, out: Projection): void {
  out.perspective = true
  out.origin.set(light.position)
  if (needsCube(light)) {
    const axis = face >> 1
    out.axes.fill(0)
    out.axes[(axis + 1) % 3] = out.axes[3 + ((axis + 2) % 3)] = 1
    out.axes[6 + axis] = face & 1 ? 1 : -1
  } else aimAxes(out.axes, light.direction)
  out.near = far / DEPTH_RATIO
  out.far = far
  out.depthStart = Math.log(out.near)
  out.depthSpan = Math.log(DEPTH_RATIO)
}

/**
 * Narrows an aimed map to the part of its cone or face in which `content`, a box in the world, appears. Returns false
 * if there is none. The map reaches `border` texels further, so a filter never has to cross to another face.
 */
export function cropLocal(
  light: Light,
  content: Float64Array,
  spans: readonly StabilisedInterval[],
  size: number,
  border: number,
  out: Projection,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    range[2 * axis] = range[2 * axis + 1] = 0
    for (let i = 0; i < 3; i++) {
      const a = out.axes[3 * axis + i] * (content[2 * i] - out.origin[i])
      const b = out.axes[3 * axis + i] * (content[2 * i + 1] - out.origin[i])
      range[2 * axis] += Math.min(a, b)
      range[2 * axis + 1] += Math.max(a, b)
    }
  }
  const nearest = Math.max(range[4], out.near)
  const farthest = Math.min(range[5], out.far)
  if (!(nearest <= farthest && content[0] <= content[1])) return false
  const rim = needsCube(light) ? 1 : Math.tan(light.outerAngle)
  for (let axis = 0; axis < 2; axis++) {
    const span = spans[axis]
    span.from = Math.max(range[2 * axis] / (range[2 * axis] < 0 ? nearest : farthest), -rim)
    span.to = Math.min(range[2 * axis + 1] / (range[2 * axis + 1] > 0 ? nearest : farthest), rim)
    if (span.from >= span.to) return false
    span.least = -rim
    span.most = rim
    span.update(size, border)
  }
  out.halfWidth = spans[0].length / 2
  out.halfHeight = spans[1].length / 2
  out.centreX = spans[0].start + out.halfWidth
  out.centreY = spans[1].start + out.halfHeight
  return true
}

/** Whether the pyramid of a perspective map may reach into a camera's frustum. */
export function reachesInto(map: Projection, { planes }: Frustum): boolean {
  const { origin, axes } = map
  for (let at = 0; at < planes.length; at += 4) {
    let apex = planes[at + 3]
    let x = 0
    let y = 0
    let z = 0
    for (let i = 0; i < 3; i++) {
      apex += planes[at + i] * origin[i]
      x += planes[at + i] * axes[i]
      y += planes[at + i] * axes[3 + i]
      z += planes[at + i] * axes[6 + i]
    }
    const base = z + x * map.centreX + y * map.centreY + Math.abs(x) * map.halfWidth + Math.abs(y) * map.halfHeight
    if (apex < 0 && apex + map.far * base < 0) return false
  }
  return true
}
