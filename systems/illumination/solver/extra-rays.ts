import { Ray } from '../../../src/bvh/ray.ts'
import { BINS, directionInBin, hash, SECTORS } from '../directions.ts'
import { PROBE, type Probes } from './probes.ts'
import type { Changes } from './scene.ts'
import type { Surfels } from './surfels.ts'

/** The noise that is aimed for, as a share of a probe's brightness, before neighbours are averaged. */
const TARGET_NOISE = 0.05
/** A bin's extra rays stand in for its usual ones, so it gets none, or this many times as many. */
const LEAST_GAIN = 3
/** The share of a bin's deviation that is assumed of the bins beside it. */
const SPILL = 0.15

/**
 * Adaptive sampling. A window, a patch of sunlight or a small lamp fills few of a probe's rays, and whether one more hits
 * it shows as mottling. So probes cast more rays in the bins where their neighbourhood's rays scatter most.
 */
export class ExtraRays {
  /** By probe, runs in rising order of bin: the bin, a count, and so many links. */
  readonly runs: (Uint16Array | undefined)[]
  private readonly wanted = new Float64Array(BINS)
  private readonly deviations = new Float64Array(BINS)
  private readonly draft: Uint16Array
  private readonly ray = new Ray()

  constructor(
    private readonly probes: Probes,
    private readonly surfels: Surfels,
    private readonly budget: number,
  ) {
    this.runs = Array.from(probes.states, () => undefined)
    this.draft = new Uint16Array(2 * BINS + 3 * budget)
  }

  /**
   * Shares a probe's budget among its bins by the `pooled` deviation of one ray in each, which is Neyman's allocation, and casts
   * the rays that it lacks. It says whether there were any.
   */
  refine(probe: number, pooled: Float64Array, brightness: number): boolean {
    const { wanted, draft, budget } = this
    const least = (LEAST_GAIN * this.probes.rays) / BINS
    const deviations = this.widen(pooled)
    let total = 0
    for (let bin = 0; bin < BINS; bin++) total += deviations[bin]
    const perDeviation = Math.min(total / (BINS * TARGET_NOISE * brightness) ** 2, budget / total)
    const old = this.runs[probe] ?? NO_RUNS
    let lacking = 0
    for (let bin = 0, at = 0; bin < BINS; bin++) {
      const has = old[at] === bin ? old[at + 1] : 0
      if (has > 0) at += 2 + has
      const count = Math.floor(deviations[bin] * perDeviation) || 0
      // A small change is not worth its flicker.
      wanted[bin] = count >= least && count > 1.5 * has ? count : old.length > 2 * budget ? Math.min(has, count) : has
      lacking += Math.max(wanted[bin] - has, 0)
    }
    if (lacking === 0) return false

    let end = 0
    for (let bin = 0, at = 0; bin < BINS; bin++) {
      const has = old[at] === bin ? old[at + 1] : 0
      if (wanted[bin] >= least) {
        draft[end++] = bin
        draft[end++] = wanted[bin]
        for (let i = 0; i < wanted[bin]; i++) {
          draft[end++] = i < has ? old[at + 2 + i] : this.surfels.linkOf(this.aim(probe, bin, i))
        }
      }
      if (has > 0) at += 2 + has
    }
    this.runs[probe] = draft.slice(0, end)
    return true
  }

  /** Casts again the rays that dangle or cross what changed. */
  *repair(changes: Changes): Generator<void> {
    const { probes, surfels, ray } = this
    const changed = changes.boxes.length > 0
    for (let probe = 1; probe < probes.end; probe++) {
      if (probes.states[probe] !== PROBE.OPEN) this.runs[probe] = undefined
      const runs = this.runs[probe] ?? NO_RUNS
      for (let run = 0; run < runs.length; run += 2 + runs[run + 1]) {
        for (let i = 0, at = run + 2; i < runs[run + 1]; i++, at++) {
          const gone = surfels.isGone(runs[at])
          if (gone || changed) this.aim(probe, runs[run], i)
          if (gone || (changed && surfels.isStale(runs[at], ray, changes))) runs[at] = surfels.linkOf(ray)
        }
      }
      if (probe % 16 === 0) yield
    }
  }

  /** A source that the rays found in one bin may reach into the next, where they missed it. */
  private widen(pooled: Float64Array): Float64Array {
    const { deviations } = this
    for (let bin = 0; bin < BINS; bin++) {
      const sector = bin % SECTORS
      const around = Math.max(
        pooled[bin - sector + ((sector + 1) % SECTORS)],
        pooled[bin - sector + ((sector + SECTORS - 1) % SECTORS)],
      )
      const across = Math.max(
        pooled[bin < SECTORS ? bin : bin - SECTORS],
        pooled[bin + SECTORS < BINS ? bin + SECTORS : bin],
      )
      deviations[bin] = Math.max(pooled[bin], SPILL * Math.max(around, across))
    }
    return deviations
  }

  /** Any number of a bin's first rays are evenly spread over it. */
  private aim(probe: number, bin: number, index: number): Ray {
    const { ray } = this
    const bits = hash(probe, bin, 0, 2)
    const up = index * 0.7548776662 + (bits & 0xffff) / 0x10000
    const around = index * 0.569840291 + (bits >>> 16) / 0x10000
    for (let axis = 0; axis < 3; axis++) ray.origin[axis] = this.probes.positions[probe * 3 + axis]
    directionInBin(ray.direction, bin, up - Math.floor(up), around - Math.floor(around))
    return ray
  }
}

export const NO_RUNS = new Uint16Array(0)
