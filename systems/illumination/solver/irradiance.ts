import { Ray } from '../../../src/bvh/ray.ts'
import { BINS, sphereDirection } from '../directions.ts'
import { LATTICE_SHIFT, TILE, TILES_PER_ROW } from '../layout.ts'
import type { Emitter } from '../messages.ts'
import type { BodyBvh } from './body-bvh.ts'
import type { Lattice } from './lattice.ts'
import { nodeAt } from './occupancy.ts'
import { depthInside } from './planes.ts'
import { PROBE, type Probes } from './probes.ts'
import { LOBES, NORMAL_OF_TEXEL, NORMALS } from './tile-directions.ts'

/** RGB and the sky's share, for each normal. */
const VALUES = NORMALS.length * 4
const DISC_RAYS = 6

/** Steps to half of a node's neighbours, across faces and edges. The others lie opposite. */
// prettier-ignore
const STEPS = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [-1, 1, 0], [1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]]
const STRIDES = STEPS.map(([x, y, z]) => nodeAt(x, y, z))
/** The most steps over which probes are averaged, and the share of noise from which more than one is taken. */
const REACH = 3
const VISIBLE_NOISE = 0.15

const ends = new Float64Array(6)
const float = new Float32Array(1)
const floatBits = new Int32Array(float.buffer)

/** The bits of a half float, for a value that is not negative. */
function halfOf(value: number): number {
  // Scaled so that a float's exponent is a half's, which serves for subnormal halves too.
  float[0] = (value < 60000 ? value : 60000) * 2 ** -112
  return (floatBits[0] + 0x1000) >> 13
}

/** Turns what the probes' rays met into tiles of irradiance. */
export class Irradiance {
  private readonly values: Float32Array
  /** The variance of a probe's mean brightness, as its rays' scatter suggests. */
  private readonly variances: Float32Array
  /** Over all directions: a probe's brightness, and the share that is sky. */
  readonly means: Float32Array
  readonly openness: Float32Array
  /** A bit for each of `STEPS`, and from bit 16 on for their opposites. */
  private readonly joined: Int32Array
  private readonly bins = new Float64Array(BINS * 4)
  private readonly sum = new Float64Array(VALUES)
  private readonly halves = new Uint16Array(VALUES)
  private readonly ray = new Ray()

  constructor(private readonly probes: Probes) {
    this.values = new Float32Array(probes.states.length * VALUES)
    this.variances = new Float32Array(probes.states.length)
    this.joined = new Int32Array(probes.states.length)
    this.openness = new Float32Array(probes.states.length)
    this.means = new Float32Array(probes.states.length)
  }

  /** Sums a probe's rays by bin, and the bins by the cosine about each normal. */
  gather(probe: number, radiance: Float32Array): void {
    const { links, rays } = this.probes
    const { bins, values } = this
    const perBin = rays / BINS
    let total = 0
    let scatter = 0
    let sky = 0
    for (let bin = 0, at = probe * rays; bin < BINS; bin++) {
      let r = 0
      let g = 0
      let b = 0
      let open = 0
      let squares = 0
      for (const end = at + perBin; at < end; at++) {
        const link = links[at]
        r += radiance[link * 3]
        g += radiance[link * 3 + 1]
        b += radiance[link * 3 + 2]
        squares += (radiance[link * 3] + radiance[link * 3 + 1] + radiance[link * 3 + 2]) ** 2
        if (link < BINS) open++
      }
      bins[bin * 4] = r
      bins[bin * 4 + 1] = g
      bins[bin * 4 + 2] = b
      bins[bin * 4 + 3] = open
      total += r + g + b
      sky += open
      scatter += squares - (r + g + b) ** 2 / perBin
    }
    this.openness[probe] = sky / rays
    this.means[probe] = total / rays
    this.variances[probe] = (Math.max(scatter, 0) * perBin) / (perBin - 1) / rays ** 2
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
      values[at] = r / perBin
      values[at + 1] = g / perBin
      values[at + 2] = b / perBin
      values[at + 3] = open / perBin
    }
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

  /**
   * Writes the tile of the probe at a node, averaged with its neighbours as far as the rays' noise can explain how they
   * differ. Neighbours count in opposite pairs where they can, which keeps a gradient as it is.
   */
  writeTile(tiles: Uint16Array, { grid }: Lattice, node: number, isNew: boolean): void {
    const { sum, values, means, variances, halves } = this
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
        const noise = variances[probe] + (variances[one] + variances[other]) / 4
        // Farther ones blur more, and are worth it only where the noise would show.
        const visible = far === 1 ? 1 : noise / (noise + (VISIBLE_NOISE * means[probe]) ** 2 + 1e-30)
        const weight = ((a && b ? 0.8 : 0.25) * visible) / (1 + difference ** 2 / ((a && b ? 4 : 2) * noise + 1e-30))
        if (weight < 0.1) break
        for (let i = 0; i < VALUES; i++) sum[i] += weight * (values[one * VALUES + i] + values[other * VALUES + i])
        total += 2 * weight
      }
    }
    for (let i = 0; i < VALUES; i++) halves[i] = halfOf(sum[i] / total)
    // The sign must survive a GPU that flushes small halves to zero.
    for (let i = 3; i < VALUES && isNew; i += 4) halves[i] = Math.max(halves[i], 0x400) | 0x8000
    const corner = (Math.floor(probe / TILES_PER_ROW) * TILES_PER_ROW * TILE + (probe % TILES_PER_ROW)) * TILE
    for (let row = 0, texel = 0; row < TILE; row++) {
      for (let at = (corner + row * TILES_PER_ROW * TILE) * 4, end = at + TILE * 4; at < end; at += 4, texel++) {
        for (let c = 0; c < 4; c++) tiles[at + c] = halves[NORMAL_OF_TEXEL[texel] * 4 + c]
      }
    }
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
}
