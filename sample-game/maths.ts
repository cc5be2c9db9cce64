import { quat } from 'gl-matrix'
import type { Vec3, Vec4 } from 'relievo'

export const TURN = 2 * Math.PI
export const DEGREE = Math.PI / 180

/** A vector as Rapier takes and gives it. */
export interface Xyz {
  x: number
  y: number
  z: number
}

export const xyz = ([x, y, z]: Vec3): Xyz => ({ x, y, z })
export const xyzw = ([x, y, z, w]: Vec4): Xyz & { w: number } => ({ x, y, z, w })

export const clamp = (value: number, min = 0, max = 1): number => Math.min(max, Math.max(min, value))
export const lerp = (from: number, to: number, share: number): number => from + (to - from) * share

export function mix(from: Vec3, to: Vec3, share: number): Vec3 {
  return [lerp(from[0], to[0], share), lerp(from[1], to[1], share), lerp(from[2], to[2], share)]
}

/** `a + b × factor`. */
export function add(a: Vec3, b: Vec3, factor = 1): Vec3 {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor]
}

export const times = (a: Vec3, factor: number): Vec3 => add([0, 0, 0], a, factor)
export const distance = (a: Vec3, b: Vec3): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2])
export const unit = (a: Vec3): Vec3 => times(a, 1 / (Math.hypot(...a) || 1))

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/** The point at an angle about the Y axis, from +Z towards +X. */
export const around = (angle: number, radius: number, y = 0): Vec3 => [
  radius * Math.sin(angle),
  y,
  radius * Math.cos(angle),
]

/** A quaternion that rolls about Z, then pitches about X, then turns about Y. */
export function turn(yaw: number, pitch = 0, roll = 0): Vec4 {
  return quat.fromEuler([0, 0, 0, 1], pitch / DEGREE, yaw / DEGREE, roll / DEGREE, 'yxz') as unknown as Vec4
}

/** Goes smoothly from 0 to 1 and back, once every `period` seconds. */
export const swing = (seconds: number, period: number): number => 0.5 - 0.5 * Math.cos((TURN * seconds) / period)

/** The share of a gap to close in `dt` seconds, so that easing looks the same at any frame rate. */
export const easing = (dt: number, seconds: number): number => 1 - Math.exp(-dt / seconds)

/** Numbers from `min` to `max`, the same ones for the same seed. */
export type Random = (min?: number, max?: number) => number

export function createRandom(seed: number): Random {
  let state = Math.floor(seed * 7919)
  return (min = 0, max = 1) => {
    state = (state + 0x9e3779b9) | 0
    const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    const bits = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
    return lerp(min, max, ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32)
  }
}
