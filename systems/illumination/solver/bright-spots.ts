import { Ray } from '../../../src/bvh/ray.ts'
import { BINS, binOf, hash } from '../directions.ts'
import type { Probes } from './probes.ts'
import type { Scene } from './scene.ts'
import { FIRST_SURFEL, type Surfels } from './surfels.ts'

/** A ray has found a spot if it is this many times as bright as its probe. */
const STANDS_OUT = 20
const MAX_SPOTS = 48
/** A spot is looked for if it may give this share of a probe's light. */
const NOTICEABLE = 0.04
const BIN_STERADIANS = (4 * Math.PI) / BINS

interface Spot {
  readonly position: Float64Array
  size: number
  brightness: number
  rays: number
}

/**
 * Small sources of light: lamps, patches of sun, and gaps. Most probes' rays miss such a one, and extra rays from only
 * those that hit it would lose most of its light. So what any probe finds, all look for.
 */
export class BrightSpots {
  private readonly found = new Map<number, Spot>()
  private chosen: Spot[] = []
  private readonly ray = new Ray()

  constructor(
    private readonly scene: Scene,
    private readonly probes: Probes,
    private readonly surfels: Surfels,
  ) {}

  /** Notes where a probe's brightest ray went, if it stands out. */
  collect(probe: number, brightness: number, radiance: Float32Array, size: number): void {
    const { links, rays } = this.probes
    let best = -1
    let most = STANDS_OUT * brightness
    for (let i = 0; i < rays; i++) {
      const at = links[probe * rays + i] * 3
      const light = radiance[at] + radiance[at + 1] + radiance[at + 2]
      if (light <= most) continue
      best = i
      most = light
    }
    if (best < 0) return
    // Light that comes through a gap is as far away as the gap, which the other rays of the bin hit beside.
    const { origin, direction } = this.probes.aim(probe, best)
    const { positions } = this.surfels
    const perBin = rays / BINS
    let distance = Infinity
    for (let i = 0; i < perBin; i++) {
      const link = links[probe * rays + best - (best % perBin) + i]
      const [x, y, z] = origin.map((from, axis) => positions[link * 3 + axis] - from)
      if (link >= FIRST_SURFEL) distance = Math.min(distance, Math.hypot(x, y, z))
    }
    if (distance === Infinity) return
    const point = origin.map((from, axis) => from + direction[axis] * distance)
    const [x, y, z] = point.map((part) => Math.floor(part / size))
    const key = hash(x | 0, y | 0, z | 0, 0)
    const spot = this.found.get(key) ?? { position: point, size, brightness: 0, rays: 0 }
    this.found.set(key, spot)
    spot.rays++
    spot.brightness = Math.max(spot.brightness, most)
    for (let axis = 0; axis < 3; axis++) spot.position[axis] += (point[axis] - spot.position[axis]) / spot.rays
  }

  /** Keeps those that most rays have found, and forgets the rest. */
  choose(): void {
    this.chosen = [...this.found.values()].sort((a, b) => b.rays - a.rays).slice(0, MAX_SPOTS)
    this.found.clear()
  }

  /** Raises a probe's `deviations` in the bins where it can see a spot. */
  predict(probe: number, brightness: number, deviations: Float64Array): void {
    const { ray } = this
    const { origin, direction } = ray
    for (let axis = 0; axis < 3; axis++) origin[axis] = this.probes.positions[probe * 3 + axis]
    for (const spot of this.chosen) {
      let squared = 0
      for (let axis = 0; axis < 3; axis++) squared += (direction[axis] = spot.position[axis] - origin[axis]) ** 2
      // The share of a bin that it fills, if it is half as wide as its cell.
      const share = Math.min(spot.size ** 2 / (4 * squared * BIN_STERADIANS), 0.25)
      if (spot.brightness * share <= NOTICEABLE * BINS * brightness) continue
      const distance = Math.sqrt(squared)
      for (let axis = 0; axis < 3; axis++) direction[axis] /= distance
      const bin = binOf(direction)
      const deviation = spot.brightness * Math.sqrt(share)
      ray.far = distance - spot.size
      if (deviation > deviations[bin] && !this.scene.bvh.blocks(ray)) deviations[bin] = deviation
    }
  }
}
