import { BINS } from '../directions.ts'
import { LATTICE_SHIFT } from '../layout.ts'
import { VALUES, type Irradiance } from './irradiance.ts'
import type { Lattice } from './lattice.ts'
import { CORNERS, nodeAt } from './occupancy.ts'
import { depthInside } from './planes.ts'
import { PROBE, type Probes } from './probes.ts'

/** Steps to half of a node's neighbours, across faces and edges. The others lie opposite. */
// prettier-ignore
const STEPS = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [-1, 1, 0], [1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]
const STRIDES = STEPS.map(([x, y, z]) => nodeAt(x, y, z))
/** The most steps over which probes are averaged, and the share of noise from which more than one is taken. */
const REACH = 3
const VISIBLE_NOISE = 0.15

const ends = new Float64Array(6)

/** Pools what probes know with those beside them that no wall parts them from. */
export class Neighbours {
  /** A bit for each of `STEPS`, and from bit 16 on for their opposites. */
  private readonly joined: Int32Array

  constructor(
    private readonly probes: Probes,
    private readonly irradiance: Irradiance,
  ) {
    this.joined = new Int32Array(probes.states.length)
  }

  /**
   * Finds which of its neighbours a probe may be averaged with: those where each is inside the other's planes.
   * Call it for a lattice's nodes in rising order.
   */
  join(lattice: Lattice, node: number): void {
    const { states, positions, planes } = this.probes
    const { grid, spacing } = lattice
    const probe = grid[node]
    const cells = lattice.cellsOf(node)
    this.joined[probe] = 0
    for (let step = 0; step < STEPS.length; step++) {
      const other = grid[node - STRIDES[step]] ?? 0
      if (states[other] !== PROBE.OPEN) continue
      const [x, y, z] = STEPS[step]
      for (let axis = 0; axis < 3; axis++) {
        ends[axis] = positions[other * 3 + axis] / spacing - cells[axis] - LATTICE_SHIFT
        ends[axis + 3] = positions[probe * 3 + axis] / spacing - cells[axis] - LATTICE_SHIFT
      }
      if (depthInside(planes, probe, ends[0], ends[1], ends[2]) < -0.02) continue
      if (depthInside(planes, other, ends[3] + x, ends[4] + y, ends[5] + z) < -0.02) continue
      this.joined[probe] |= 0x10000 << step
      this.joined[other] |= 1 << step
    }
  }

  /** Writes the deviation of one ray in each bin, and returns the brightness, over a probe and its neighbours. */
  poolScatter({ grid }: Lattice, node: number, deviations: Float64Array): number {
    const { scatters, means } = this.irradiance
    const probe = grid[node]
    let count = 1
    let brightness = means[probe]
    for (let bin = 0; bin < BINS; bin++) deviations[bin] = scatters[probe * BINS + bin]
    for (let bits = this.joined[probe]; bits !== 0; bits &= bits - 1) {
      const bit = 31 - Math.clz32(bits & -bits)
      const other = grid[bit < 16 ? node + STRIDES[bit] : node - STRIDES[bit - 16]]
      for (let bin = 0; bin < BINS; bin++) deviations[bin] += scatters[other * BINS + bin]
      brightness += means[other]
      count++
    }
    for (let bin = 0; bin < BINS; bin++) deviations[bin] = Math.sqrt(deviations[bin] / count)
    return brightness / count
  }

  /**
   * Writes the values of the probe at a node, averaged with its neighbours as far as the rays' noise can explain how they
   * differ. Neighbours count in opposite pairs where they can, which keeps a gradient as it is.
   */
  smooth({ grid }: Lattice, node: number, sum: Float64Array): void {
    const { values, means, variances } = this.irradiance
    const probe = grid[node]
    for (let i = 0; i < VALUES; i++) sum[i] = values[probe * VALUES + i]
    let total = 1
    for (let step = 0; step < STEPS.length; step++) {
      const stride = STRIDES[step]
      let a = probe
      let b = probe
      for (let far = 1; far <= REACH; far++) {
        a = this.joined[a] & (1 << step) ? grid[node + far * stride] : 0
        b = this.joined[b] & (0x10000 << step) ? grid[node - far * stride] : 0
        if (!a && !b) break
        const one = a || b
        const other = b || a
        const difference = (means[one] + means[other]) / 2 - means[probe]
        // A probe whose rays all missed a source knows nothing of its own noise. A dip between two like neighbours shows it.
        const dip = a && b && far === 1 ? Math.max(Math.min(means[a], means[b]) - means[probe], 0) : 0
        const noise = variances[probe] + (variances[one] + variances[other]) / 4 + dip ** 2
        // Farther ones blur more, and are worth it only where the noise would show.
        const visible = far === 1 ? 1 : noise / (noise + (VISIBLE_NOISE * means[probe]) ** 2 + 1e-30)
        const weight = ((a && b ? 0.8 : 0.25) * visible) / (1 + difference ** 2 / ((a && b ? 4 : 2) * noise + 1e-30))
        if (weight < 0.1) break
        for (let i = 0; i < VALUES; i++) sum[i] += weight * (values[one * VALUES + i] + values[other * VALUES + i])
        total += 2 * weight
      }
    }
    for (let i = 0; i < VALUES; i++) sum[i] /= total
  }

  /** Writes the values that a coarser lattice gives at a probe, except those in `unseen`. It returns false if there are none. */
  inherit(coarser: Lattice, probe: number, unseen: ReadonlySet<number>, sum: Float64Array): boolean {
    const { positions, planes, states } = this.probes
    const cell = coarser.cellAt(positions, probe * 3, ends)
    let total = 0
    sum.fill(0)
    for (let k = 0; k < 8 && cell >= 0; k++) {
      const other = coarser.grid[cell + CORNERS[k]]
      const x = ends[0] - (k & 1)
      const y = ends[1] - ((k >> 1) & 1)
      const z = ends[2] - (k >> 2)
      if (states[other] !== PROBE.OPEN || unseen.has(other) || depthInside(planes, other, x, y, z) < 0) continue
      const weight = (1 - Math.abs(x)) * (1 - Math.abs(y)) * (1 - Math.abs(z)) + 1e-6
      for (let i = 0; i < VALUES; i++) sum[i] += weight * this.irradiance.values[other * VALUES + i]
      total += weight
    }
    for (let i = 0; i < VALUES; i++) sum[i] /= total
    return total > 0
  }
}
