import type { Emitter } from './emitter.ts'

/** What bends the paths of an emitter's particles, in the world. */
export class Flight {
  /** Three rows of four. In world space it is the identity. */
  readonly worldFromBirth = new Float64Array(12)
  readonly gravity = new Float64Array(3)
  drag = 0
  stretch = 0
  /** Metres from its path that any part of a particle can lie, apart from its streak. */
  margin = 0
}

const spans = new Float64Array(12)

/** Writes the least and the greatest corner of a box that holds the particles of some of its pages, as they are now. */
export function boundsOf(emitter: Emitter, first: number, end: number, flight: Flight, corners: Float64Array): void {
  let life = 0
  for (let i = 0; i < 12; i++) spans[i] = i % 6 < 3 ? Infinity : -Infinity
  for (let p = first; p < end; p++) {
    const { extremes, origin, longestLife, bornAt } = emitter.pages[p]
    life = Math.max(life, Math.min(longestLife, emitter.time - bornAt))
    for (let i = 0; i < 3; i++) {
      spans[i] = Math.min(spans[i], origin[i] + extremes[i])
      spans[3 + i] = Math.max(spans[3 + i], origin[i] + extremes[3 + i])
      spans[6 + i] = Math.min(spans[6 + i], extremes[6 + i])
      spans[9 + i] = Math.max(spans[9 + i], extremes[9 + i])
    }
  }
  const { worldFromBirth: m, gravity, drag, stretch, margin } = flight
  const coasted = drag * life > 1e-3 ? (1 - Math.exp(-drag * life)) / drag : life
  const fallen = drag * life > 1e-3 ? (life - coasted) / drag : (life * life) / 2
  let fastest = 0
  for (let i = 0; i < 3; i++) {
    corners[i] = m[4 * i + 3] + Math.min(gravity[i] * fallen, 0)
    corners[3 + i] = m[4 * i + 3] + Math.max(gravity[i] * fallen, 0)
    fastest += Math.abs(gravity[i]) * coasted
    for (let k = 0; k < 3; k++) {
      const least = m[4 * i + k] * (spans[k] + Math.min(spans[6 + k], 0) * coasted)
      const most = m[4 * i + k] * (spans[3 + k] + Math.max(spans[9 + k], 0) * coasted)
      corners[i] += Math.min(least, most)
      corners[3 + i] += Math.max(least, most)
      fastest += Math.abs(m[4 * i + k]) * Math.max(-spans[6 + k], spans[9 + k])
    }
  }
  for (let i = 0; i < 6; i++) corners[i] += (i < 3 ? -1 : 1) * (margin + stretch * fastest)
}
