import type { BrdfTable } from '../assets/brdf/brdf.ts'
import type { Color, Vec3 } from '../base/vectors.ts'
import type { Measurement } from './measurement.ts'

/** Samples of the half vector's tilt (closer together near the normal), of its turn from the view, and of the view's tilt. */
export const TABLE_SHAPE: Vec3 = [48, 16, 61]

/** Light lower than this takes the value at this height, so that the filter finds no cliff at the horizon. */
const LOWEST_LIGHT = 0.05
const LARGEST_HALF_FLOAT = 65_504

/** The BRDF as one image per view, stacked. The two sides of the plane of incidence are averaged. */
export function tabulate(measurement: Measurement): BrdfTable {
  const [tilts, turns, views] = TABLE_SHAPE
  const data = new Float32Array(4 * tilts * turns * views)
  const rgb = [0, 0, 0]
  for (let texel = 0; texel < tilts * turns * views; texel++) {
    const tilt = (Math.PI / 2) * Math.max((texel % tilts) / (tilts - 1), 1e-3) ** 2
    const turn = (Math.PI * (Math.floor(texel / tilts) % turns)) / (turns - 1)
    const view = direction((Math.PI / 2) * Math.min(Math.floor(texel / (tilts * turns)) / (views - 1), 0.99), 0)
    for (const side of [-1, 1]) {
      const light = raised(reflected(view, direction(tilt, side * turn)))
      measurement(light, view, rgb)
      for (let c = 0; c < 3; c++) data[4 * texel + c] += Math.min(rgb[c] / light[2], LARGEST_HALF_FLOAT) / 2
    }
  }
  return { kind: 'table', width: tilts, height: turns * views, data }
}

/**
 * Splits a measurement into a matt floor and the glossy lobe above it, as seen from 30°. The floor is the median over
 * the hemisphere. The roughness is that of the GGX lobe that holds a third of its energy within the same tilt.
 */
export function fitLobes(measurement: Measurement): { matt: Color; roughness: number } {
  const view = direction(Math.PI / 6, 0)
  const rgb = [0, 0, 0]
  const spread: number[][] = [[], [], []]
  for (let i = 0.5; i < 256; i++) {
    const light = direction(Math.asin(Math.sqrt(i / 256)), i * Math.PI * (3 - Math.sqrt(5)))
    measurement(light, view, rgb)
    spread.forEach((values, c) => values.push(Math.min(rgb[c] / light[2], LARGEST_HALF_FLOAT)))
  }
  const matt = spread.map((values) => values.sort((a, b) => a - b)[128]) as unknown as Color

  const rings = 128
  const tiltOf = (ring: number): number => (Math.PI / 2) * ((ring + 0.5) / rings) ** 2
  let total = 0
  const within = Array.from({ length: rings }, (_, ring) => {
    for (let turn = 0.5; turn < 8; turn++) {
      const half = direction(tiltOf(ring), (turn * Math.PI) / 4)
      const light = reflected(view, half)
      if (light[2] <= 0) continue
      measurement(light, view, rgb)
      const solidAngle = dot(view, half) * Math.sin(tiltOf(ring)) * (ring + 0.5)
      for (let c = 0; c < 3; c++) total += Math.max(rgb[c] - matt[c] * light[2], 0) * solidAngle
    }
    return total
  })
  const third = within.findIndex((energy) => energy > total / 3)
  return { matt, roughness: third < 0 ? 1 : Math.min(Math.sqrt(Math.SQRT2 * Math.tan(tiltOf(third))), 1) }
}

function direction(tilt: number, turn: number): Vec3 {
  return [Math.sin(tilt) * Math.cos(turn), Math.sin(tilt) * Math.sin(turn), Math.cos(tilt)]
}

function reflected(view: Vec3, half: Vec3): Vec3 {
  const twice = 2 * dot(view, half)
  return [twice * half[0] - view[0], twice * half[1] - view[1], twice * half[2] - view[2]]
}

function raised(light: Vec3): Vec3 {
  return light[2] >= LOWEST_LIGHT ? light : direction(Math.acos(LOWEST_LIGHT), Math.atan2(light[1], light[0]))
}

function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
