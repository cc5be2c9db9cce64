import type { Vec3 } from 'relievo'
import { LATTICE_CELLS, type Shape } from './scene.ts'

export interface Hit {
  shape: Shape
  distance: number
  point: Vec3
  normal: Vec3
}

/** A ray ignores what is nearer than this, in metres: the surface that it leaves. */
const CLEARANCE = 1e-6

export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
export const scaled = (a: Vec3, by: number): Vec3 => [a[0] * by, a[1] * by, a[2] * by]
export const unit = (a: Vec3): Vec3 => scaled(a, 1 / Math.sqrt(dot(a, a)))
/** `a + b × by`. */
export const plus = (a: Vec3, b: Vec3, by = 1): Vec3 => [a[0] + b[0] * by, a[1] + b[1] * by, a[2] + b[2] * by]

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/** The first shape that a ray of unit direction enters, within `reach`. */
export function cast(shapes: readonly Shape[], from: Vec3, direction: Vec3, reach = Infinity): Hit | null {
  let shape: Shape | null = null
  for (const other of shapes) {
    const distance = (other.kind === 'ball' ? toBall : toBox)(other, from, direction)
    if (!(distance > CLEARANCE && distance < reach)) continue
    if (other.lattice && inHole(other, plus(from, direction, distance))) continue
    shape = other
    reach = distance
  }
  if (!shape) return null
  const point = plus(from, direction, reach)
  return { shape, distance: reach, point, normal: normalAt(shape, plus(point, shape.at, -1)) }
}

/** NaN for a miss. */
function toBall({ at, size }: Shape, from: Vec3, direction: Vec3): number {
  const toCenter = plus(at, from, -1)
  const closest = dot(toCenter, direction)
  return closest - Math.sqrt(closest ** 2 - dot(toCenter, toCenter) + size[0] ** 2 / 4)
}

function toBox({ at, size }: Shape, from: Vec3, direction: Vec3): number {
  let enters = -Infinity
  let leaves = Infinity
  for (let axis = 0; axis < 3; axis++) {
    const half = direction[axis] < 0 ? -size[axis] / 2 : size[axis] / 2
    enters = Math.max(enters, (at[axis] - half - from[axis]) / direction[axis])
    leaves = Math.min(leaves, (at[axis] + half - from[axis]) / direction[axis])
  }
  return enters <= leaves ? enters : NaN
}

function inHole({ at, size }: Shape, point: Vec3): boolean {
  return [0, 2].every((axis) => Math.floor(((point[axis] - at[axis]) / size[axis] + 0.5) * LATTICE_CELLS) % 2 === 1)
}

function normalAt({ kind, size }: Shape, offset: Vec3): Vec3 {
  if (kind === 'ball') return unit(offset)
  if (kind === 'card') return [0, 1, 0]
  const side = (axis: number): number => (size[axis] / 2 - Math.abs(offset[axis]) < 1e-9 ? Math.sign(offset[axis]) : 0)
  return unit([side(0), side(1), side(2)])
}
