import { PLANE_NORMAL_STEPS, PLANE_OFFSET_STEPS, PLANE_RAMP } from '../layout.ts'

export const PLANES = 4
/** Cells from its node within which a probe can be asked for light, with a margin for shading's offsets. */
const SUPPORT = 1.15
/** Votes come from farther out, so that a room whose corner barely enters the support still has a say. */
const POLLED = 1.6
const MAX_CANDIDATES = 24
/** Losing a place that the probe sees counts for this much, against leaking into one that it does not. */
const LOSS = 0.03

function pack(x: number, y: number, z: number, offset: number): number {
  const byte = (part: number): number => Math.round(part * PLANE_NORMAL_STEPS) + 128
  const steps = Math.max(Math.min(Math.floor(offset * PLANE_OFFSET_STEPS), 127), -128)
  return (byte(x) | (byte(y) << 8) | (byte(z) << 16) | (steps << 24)) >>> 0
}

/** Planes that every point is in front of, and behind. */
export const OPEN = pack(0, 0, 0, 2)
export const SHUT = pack(0, 0, 0, -2)

/** How far a point, in cells from a probe's node, is in front of one plane. */
export function heightOver(bits: number, x: number, y: number, z: number): number {
  const along = ((bits & 255) - 128) * x + (((bits >> 8) & 255) - 128) * y + (((bits >> 16) & 255) - 128) * z
  return along / PLANE_NORMAL_STEPS + (bits >> 24) / PLANE_OFFSET_STEPS
}

/** The least of those, over a probe's planes. */
export function depthInside(planes: Uint32Array, probe: number, x: number, y: number, z: number): number {
  let least = Infinity
  for (let i = probe * PLANES; i < (probe + 1) * PLANES; i++) least = Math.min(least, heightOver(planes[i], x, y, z))
  return least
}

/** A plane whose ramp is `width` times as wide. With a `softness`, from 0 to 1, the ramp ends behind the plane. */
export function softened(bits: number, width: number, softness: number): number {
  const kept = (1 - softness) / width
  const part = (shift: number): number => (kept * (((bits >> shift) & 255) - 128)) / PLANE_NORMAL_STEPS
  return pack(part(0), part(8), part(16), (kept * (bits >> 24)) / PLANE_OFFSET_STEPS + softness * PLANE_RAMP)
}

/**
 * Chooses the planes that fence in what a probe sees of the cells around it. The candidates are the planes that its
 * rays hit. Points along the rays, before and behind the hits, vote on them. All lengths are in cells from the node.
 */
export class PlaneFitter {
  /** The probe's own place. */
  readonly origin = new Float64Array(3)
  private readonly candidates = new Float64Array(MAX_CANDIDATES * 4)
  private readonly gains = new Float64Array(MAX_CANDIDATES)
  private candidateCount = 0
  /** A position, and a weight that is positive where the point is hidden. */
  private readonly votes: Float64Array
  private readonly cutBy: Int32Array
  private voteCount = 0

  constructor(maxRays: number) {
    this.votes = new Float64Array(maxRays * 12)
    this.cutBy = new Int32Array(maxRays * 3)
  }

  /** Takes in a ray that met a surface with this normal at `distance`, which is Infinity for the sky. */
  addRay(direction: Float64Array, distance: number, normal: Float64Array): void {
    const { origin } = this
    let exit = Infinity
    for (let axis = 0; axis < 3; axis++) {
      exit = Math.min(exit, (POLLED - origin[axis] * Math.sign(direction[axis])) / Math.abs(direction[axis]))
    }
    const seen = Math.min(distance, exit)
    this.vote(direction, 0.4 * seen, -LOSS * 0.6 * seen)
    this.vote(direction, 0.8 * seen, -LOSS * 0.4 * seen)
    if (distance >= exit) return
    this.vote(direction, distance + 0.35 * (exit - distance), exit - distance)

    const { candidates } = this
    let offset = 0
    for (let axis = 0; axis < 3; axis++) offset -= normal[axis] * (origin[axis] + direction[axis] * distance)
    if (offset > SUPPORT * (Math.abs(normal[0]) + Math.abs(normal[1]) + Math.abs(normal[2]))) return
    for (let at = 0; at < this.candidateCount * 4; at += 4) {
      const cosine = candidates[at] * normal[0] + candidates[at + 1] * normal[1] + candidates[at + 2] * normal[2]
      if (cosine > 0.98 && Math.abs(candidates[at + 3] - offset) < 0.04) return
    }
    if (this.candidateCount === MAX_CANDIDATES) return
    candidates.set(normal, this.candidateCount * 4)
    candidates[this.candidateCount++ * 4 + 3] = offset
  }

  /** Writes the probe's planes, and for each the share of what it cuts off that the probe can see. It forgets the rays. */
  finish(planes: Uint32Array, doubts: Float32Array, probe: number): void {
    const { candidates, candidateCount, votes, voteCount, cutBy, gains } = this
    for (let i = 0; i < voteCount; i++) {
      let bits = 0
      for (let k = 0, at = 0; k < candidateCount; k++, at += 4) {
        const along = candidates[at] * votes[i * 4] + candidates[at + 1] * votes[i * 4 + 1]
        if (along + candidates[at + 2] * votes[i * 4 + 2] + candidates[at + 3] < 0) bits |= 1 << k
      }
      cutBy[i] = bits
    }
    doubts.fill(0, probe * PLANES, (probe + 1) * PLANES)
    planes.fill(OPEN, probe * PLANES, (probe + 1) * PLANES)
    for (let round = 0, chosen = 0; round < Math.min(PLANES, candidateCount); round++) {
      gains.fill(0)
      for (let i = 0; i < voteCount; i++) {
        if (cutBy[i] & chosen) continue
        for (let bits = cutBy[i]; bits !== 0; bits &= bits - 1) gains[31 - Math.clz32(bits & -bits)] += votes[i * 4 + 3]
      }
      let best = 0
      for (let k = 1; k < candidateCount; k++) if (gains[k] > gains[best]) best = k
      if (gains[best] <= 0) break
      let seen = 0
      for (let i = 0; i < voteCount; i++) {
        if (!(cutBy[i] & chosen) && cutBy[i] & (1 << best)) seen -= Math.min(votes[i * 4 + 3], 0) / LOSS
      }
      doubts[probe * PLANES + round] = seen / (seen + gains[best] + LOSS * seen)
      chosen |= 1 << best
      const at = best * 4
      planes[probe * PLANES + round] = pack(candidates[at], candidates[at + 1], candidates[at + 2], candidates[at + 3])
    }
    this.candidateCount = this.voteCount = 0
  }

  /** A point counts by the volume that it stands for. */
  private vote(direction: Float64Array, distance: number, length: number): void {
    const at = this.voteCount++ * 4
    for (let axis = 0; axis < 3; axis++) this.votes[at + axis] = this.origin[axis] + direction[axis] * distance
    this.votes[at + 3] = length * distance * distance
  }
}
