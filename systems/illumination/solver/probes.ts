import { Ray } from '../../../src/bvh/ray.ts'
import { BINS, directionInBin, GOLDEN, hash, sphereDirection } from '../directions.ts'
import { LATTICE_SHIFT, UNLIT_SLOT, type Quality } from '../layout.ts'
import { PlaneFitter, PLANES } from './planes.ts'
import type { Changes, Scene } from './scene.ts'
import type { Surfels } from './surfels.ts'

/** Rays that find out whether a place is inside something. */
const FEELERS = Array.from({ length: 20 }, (_, i) => {
  const direction = new Float64Array(3)
  // Out of order, so that the first few come from all around.
  sphereDirection(direction, (i * 7) % 20, 20)
  return direction
})
/** So many are enough where none meets a back face and one goes far. */
const FIRST_FEELERS = 6
/** A buried probe moves by at most this share of a cell, and stops this far beyond the surface. */
const MAX_MOVE = 0.7
const CLEARANCE = 0.06
/** Probes share this many sets of directions. */
const PATTERNS = 64

/**
 * `BURIED` probes could not get out of a solid, and those `ASLEEP` have not cast their rays yet. Both hold their place in
 * the lattice, and light nothing.
 */
export const PROBE = { FREE: 0, BURIED: 1, OPEN: 2, ASLEEP: 3 } as const

/** The pool of probes: where each is, what its rays met, and the planes that fence it in. */
export class Probes {
  /** One more than the highest number in use. */
  end = 1
  /** And than the highest slot. */
  slotEnd = UNLIT_SLOT + 1
  readonly rays: number
  /** Only an open probe has a slot of its own, so the others cost the GPU nothing. */
  readonly slots: Uint16Array
  readonly states: Uint8Array
  readonly positions: Float64Array
  readonly spacings: Float32Array
  readonly planes: Uint32Array
  readonly doubts: Float32Array
  /** Bin by bin. */
  readonly links: Uint16Array

  private readonly patterns: Uint8Array
  private readonly directions: Float64Array
  private readonly fitter: PlaneFitter
  private readonly ray = new Ray()
  private readonly exit = new Float64Array(3)
  private readonly start = new Float64Array(3)
  private readonly freeSlots: number[] = []
  private firstFree = 1

  constructor(
    private readonly scene: Scene,
    private readonly surfels: Surfels,
    { capacity, raysPerBin }: Quality,
  ) {
    const rays = (this.rays = BINS * raysPerBin)
    this.states = new Uint8Array(capacity)
    this.slots = new Uint16Array(capacity).fill(UNLIT_SLOT, 1)
    this.positions = new Float64Array(capacity * 3)
    this.spacings = new Float32Array(capacity)
    this.planes = new Uint32Array(capacity * PLANES)
    this.doubts = new Float32Array(capacity * PLANES)
    this.links = new Uint16Array(capacity * rays)
    this.patterns = new Uint8Array(capacity)
    this.fitter = new PlaneFitter(rays)
    this.directions = new Float64Array(PATTERNS * rays * 3)
    // Within a bin, the rays of all the patterns together are evenly spread, so that neighbours' errors cancel.
    for (let i = 0; i < PATTERNS * rays; i++) {
      const pattern = Math.floor(i / rays)
      const bin = Math.floor((i % rays) / raysPerBin)
      const bits = hash(bin, 0, 0, 1)
      const up = (pattern * 0.7548776662 + (bits & 0xffff) / 0x10000) % 1
      const around = (pattern * 0.569840291 + (bits >>> 16) / 0x10000 + (i % raysPerBin) * GOLDEN) % 1
      directionInBin(this.ray.direction, bin, ((i % raysPerBin) + up) / raysPerBin, around)
      this.directions.set(this.ray.direction, i * 3)
    }
  }

  /** A free number, or 0 if there is none. Call `place` with it before asking for another. */
  allocate(): number {
    const probe = this.states.indexOf(PROBE.FREE, this.firstFree)
    if (probe < 0) return 0
    this.firstFree = probe + 1
    this.end = Math.max(this.end, probe + 1)
    return probe
  }

  release(probe: number): void {
    this.close(probe, PROBE.FREE)
    this.firstFree = Math.min(this.firstFree, probe)
  }

  /** Puts a probe at a node, given in cells from the world's origin. One that was open casts its rays again. */
  place(probe: number, node: readonly number[], spacing: number): void {
    const { ray } = this
    for (let axis = 0; axis < 3; axis++) ray.origin[axis] = (node[axis] + LATTICE_SHIFT) * spacing
    const open = this.digOut(spacing)
    this.positions.set(ray.origin, probe * 3)
    this.spacings[probe] = spacing
    this.patterns[probe] = (node[0] + 3 * node[1] + 9 * node[2]) & (PATTERNS - 1)
    if (open && this.states[probe] === PROBE.OPEN) this.trace(probe, node, spacing)
    else this.close(probe, open ? PROBE.ASLEEP : PROBE.BURIED)
  }

  /** Casts a placed probe's rays, and so opens it. */
  trace(probe: number, node: readonly number[], spacing: number): void {
    const { ray, fitter, rays, positions } = this
    if (this.states[probe] !== PROBE.OPEN) this.slots[probe] = this.freeSlots.pop() ?? this.slotEnd++
    this.states[probe] = PROBE.OPEN
    for (let axis = 0; axis < 3; axis++) {
      fitter.origin[axis] = positions[probe * 3 + axis] / spacing - node[axis] - LATTICE_SHIFT
    }
    for (let step = 0; step < rays; step++) {
      // Out of order, so that the first planes found come from all around.
      const i = (step * 37) % rays
      this.links[probe * rays + i] = this.surfels.linkOf(this.aim(probe, i))
      fitter.addRay(ray.direction, ray.far / spacing, this.scene.bvh.normal)
    }
    fitter.finish(this.planes, this.doubts, probe)
  }

  /** Casts again the rays that dangle or cross what changed. */
  *repair(changes: Changes): Generator<void> {
    const { links, rays, surfels, ray } = this
    const changed = changes.boxes.length > 0
    for (let probe = 1; probe < this.end; probe++) {
      if (this.states[probe] !== PROBE.OPEN) continue
      for (let i = 0, at = probe * rays; i < rays; i++, at++) {
        const gone = surfels.isGone(links[at])
        if (gone || changed) this.aim(probe, i)
        if (gone || (changed && surfels.isStale(links[at], ray, changes))) links[at] = surfels.linkOf(ray)
      }
      if (probe % 8 === 0) yield
    }
  }

  private close(probe: number, state: number): void {
    if (this.states[probe] === PROBE.OPEN) this.freeSlots.push(this.slots[probe])
    this.slots[probe] = UNLIT_SLOT
    this.states[probe] = state
  }

  /** One of a probe's rays, until the next call. */
  aim(probe: number, index: number): Ray {
    const { ray } = this
    const at = (this.patterns[probe] * this.rays + index) * 3
    for (let axis = 0; axis < 3; axis++) {
      ray.origin[axis] = this.positions[probe * 3 + axis]
      ray.direction[axis] = this.directions[at + axis]
    }
    return ray
  }

  /** Moves the ray's origin out of any solid that it is in, and says whether it is now in the open. */
  private digOut(spacing: number): boolean {
    const { origin } = this.ray
    const { start } = this
    start.set(origin)
    const backs = this.feel(spacing)
    for (let tries = 0, left = backs; tries < 2 && left > 0.25; tries++) {
      if (Math.hypot(this.exit[0] - start[0], this.exit[1] - start[1], this.exit[2] - start[2]) > MAX_MOVE * spacing)
        break
      origin.set(this.exit)
      left = this.feel(spacing)
      if (left <= 0.25) return true
    }
    origin.set(start)
    // Behind a single sheet, up to half of the rays meet its back.
    return backs <= 0.5
  }

  /** The share of rays that meet a back face. `exit` becomes a point just beyond the nearest. */
  private feel(spacing: number): number {
    const { ray, exit } = this
    const { bvh } = this.scene
    let backs = 0
    let nearest = Infinity
    let farthest = 0
    for (let i = 0; i < FEELERS.length; i++) {
      if (i >= FIRST_FEELERS && backs === 0 && farthest >= 4 * spacing) break
      for (let axis = 0; axis < 3; axis++) ray.direction[axis] = FEELERS[i][axis]
      ray.far = Infinity
      const hit = bvh.cast(ray)
      farthest = Math.max(farthest, ray.far)
      if (!hit || ray.front) continue
      backs++
      let depth = 0
      for (let axis = 0; axis < 3; axis++) depth -= bvh.normal[axis] * ray.direction[axis] * ray.far
      if (depth >= nearest) continue
      nearest = depth
      for (let axis = 0; axis < 3; axis++)
        exit[axis] = ray.origin[axis] - bvh.normal[axis] * (depth + CLEARANCE * spacing)
    }
    // Inside one of several solids that touch, many rays meet its neighbours' fronts instead.
    return backs > 2 && farthest < 4 * spacing ? 1 : backs / FEELERS.length
  }
}
