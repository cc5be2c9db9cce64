import { Ray } from '../../../src/bvh/ray.ts'
import { BINS, sphereDirection } from '../directions.ts'
import type { Emitter } from '../messages.ts'
import type { BodyBvh } from './body-bvh.ts'
import { NO_RUNS } from './extra-rays.ts'
import type { Probes } from './probes.ts'
import { LOBES, NORMALS } from './tile-directions.ts'

/** RGB and the sky's share, for each normal. */
export const VALUES = NORMALS.length * 4
const DISC_RAYS = 6

/** Turns what the probes' rays met into irradiance. */
export class Irradiance {
  readonly values: Float32Array
  /** The variance of one ray's brightness in each bin, and that of a probe's mean. */
  readonly scatters: Float32Array
  readonly variances: Float32Array
  /** Over all directions: a probe's brightness, and the share that is sky. */
  readonly means: Float32Array
  readonly openness: Float32Array
  private readonly bins = new Float64Array(BINS * 4)
  private readonly ray = new Ray()

  constructor(private readonly probes: Probes) {
    const capacity = probes.states.length
    this.values = new Float32Array(capacity * VALUES)
    this.scatters = new Float32Array(capacity * BINS)
    this.variances = new Float32Array(capacity)
    this.openness = new Float32Array(capacity)
    this.means = new Float32Array(capacity)
  }

  /** Averages a probe's rays by bin, and the bins by the cosine about each normal. `runs` are its extra rays. */
  gather(probe: number, radiance: Float32Array, runs: Uint16Array = NO_RUNS): void {
    const { bins, scatters } = this
    const perBin = this.probes.rays / BINS
    let total = 0
    let variance = 0
    let sky = 0
    for (let bin = 0, run = 0; bin < BINS; bin++) {
      const refined = run < runs.length && runs[run] === bin
      const links = refined ? runs : this.probes.links
      const count = refined ? runs[run + 1] : perBin
      const first = refined ? run + 2 : (probe * BINS + bin) * perBin
      if (refined) run += 2 + count
      let r = 0
      let g = 0
      let b = 0
      let open = 0
      let squares = 0
      for (let at = first; at < first + count; at++) {
        const link = links[at]
        r += radiance[link * 3]
        g += radiance[link * 3 + 1]
        b += radiance[link * 3 + 2]
        const brightness = radiance[link * 3] + radiance[link * 3 + 1] + radiance[link * 3 + 2]
        squares += brightness * brightness
        if (link < BINS) open++
      }
      const share = 1 / count
      const mean = (r + g + b) * share
      const scatter = Math.max(squares - mean * mean * count, 0) / (count - 1)
      bins[bin * 4] = r * share
      bins[bin * 4 + 1] = g * share
      bins[bin * 4 + 2] = b * share
      bins[bin * 4 + 3] = open * share
      scatters[probe * BINS + bin] = scatter
      total += mean
      sky += open * share
      variance += scatter * share
    }
    this.openness[probe] = sky / BINS
    this.means[probe] = total / BINS
    this.variances[probe] = variance / BINS ** 2
    this.convolve(probe)
  }

  /** Adds the direct light of a sun, as far as the space around the probe sees it. */
  addDisc(probe: number, { direction, color }: Emitter, bvh: BodyBvh): void {
    const { ray } = this
    const { positions, spacings } = this.probes
    let lit = 0
    for (let i = 0; i < DISC_RAYS; i++) {
      for (let axis = 0; axis < 3; axis++) ray.origin[axis] = positions[probe * 3 + axis]
      sphereDirection(ray.direction, i, DISC_RAYS)
      ray.far = spacings[probe] / 2
      const step = bvh.blocks(ray) ? 0 : ray.far
      for (let axis = 0; axis < 3; axis++) {
        ray.origin[axis] += ray.direction[axis] * step
        ray.direction[axis] = -direction[axis]
      }
      ray.far = Infinity
      if (!bvh.blocks(ray, true)) lit += 1 / DISC_RAYS
    }
    for (let normal = 0; normal < NORMALS.length && lit > 0; normal++) {
      const [x, y, z] = NORMALS[normal]
      const cosine = Math.max(-(x * direction[0] + y * direction[1] + z * direction[2]), 0)
      for (let c = 0; c < 3; c++) this.values[probe * VALUES + normal * 4 + c] += (color[c] * cosine * lit) / Math.PI
    }
  }

  private convolve(probe: number): void {
    const { bins, values } = this
    for (let normal = 0, at = probe * VALUES; normal < LOBES.length; normal++, at += 4) {
      const { bins: members, weights } = LOBES[normal]
      let r = 0
      let g = 0
      let b = 0
      let open = 0
      for (let i = 0; i < members.length; i++) {
        const from = members[i] * 4
        const weight = weights[i]
        r += bins[from] * weight
        g += bins[from + 1] * weight
        b += bins[from + 2] * weight
        open += bins[from + 3] * weight
      }
      values[at] = r
      values[at + 1] = g
      values[at + 2] = b
      values[at + 3] = open
    }
  }
}
