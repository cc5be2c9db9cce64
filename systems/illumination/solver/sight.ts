import { Ray } from '../../../src/bvh/ray.ts'
import { directionAbout, GOLDEN, sphereDirection } from '../directions.ts'
import type { Viewpoint } from '../messages.ts'
import type { Lattice } from './lattice.ts'
import { CORNERS, nodeAt } from './occupancy.ts'
import { PROBE, type Probes } from './probes.ts'
import type { Scene } from './scene.ts'

/** Rays from the eye, half of them all around and half ahead. They find what shows only through a gap. */
const EYE_RAYS = 4096
/** After this many undrawn back faces, a line of sight counts as blocked. */
const MAX_BACKS = 4
/** Steps by which being in view spreads from probe to probe, so that it gets behind things and round corners. */
const SPREAD = 2
const FACES = [nodeAt(1, 0, 0), nodeAt(0, 1, 0), nodeAt(0, 0, 1)].flatMap((stride) => [stride, -stride])

/** Finds the probes that light what can be seen from the camera's place, whichever way it turns. */
export class Sight {
  /** By probe: 0 out of view, and else one more than its steps from one that is in plain view. */
  readonly inView: Uint8Array
  private viewpoint: Viewpoint | null = null
  private readonly ray = new Ray()
  private readonly point = new Float64Array(3)
  private readonly within = new Float64Array(3)

  constructor(
    private readonly scene: Scene,
    private readonly probes: Probes,
  ) {
    this.inView = new Uint8Array(probes.states.length)
  }

  /** Whether the last survey was made from within `distance` of this viewpoint, and facing much the same way. */
  isFrom({ position, forward, halfHeight }: Viewpoint, distance: number): boolean {
    const last = this.viewpoint
    const near = (axis: number): boolean =>
      !!last &&
      Math.abs(position[axis] - last.position[axis]) < distance &&
      Math.abs(forward[axis] - last.forward[axis]) < 0.1
    return last?.halfHeight === halfHeight && [0, 1, 2].every(near)
  }

  *survey(viewpoint: Viewpoint, lattices: readonly Lattice[]): Generator<void> {
    const { inView, probes } = this
    this.viewpoint = viewpoint
    inView.fill(0)
    for (let probe = 1; probe < probes.end; probe++) {
      if (this.isPlaced(probe) && this.eyeSees(probe, viewpoint)) inView[probe] = 1
      if (probe % 1024 === 0) yield
    }
    for (let i = 0; i < EYE_RAYS; i++) {
      this.aimFromEye(viewpoint, i)
      if (this.castAtDrawn(Infinity)) this.markAroundHit(lattices)
      if (i % 256 === 0) yield
    }
    for (const lattice of lattices) {
      for (let step = 1; step <= SPREAD; step++) this.spread(lattice, step)
      yield
    }
  }

  private isPlaced(probe: number): boolean {
    return this.probes.states[probe] >= PROBE.OPEN
  }

  private eyeSees(probe: number, { position, forward, halfHeight }: Viewpoint): boolean {
    const { origin, direction } = this.ray
    const { positions } = this.probes
    let ahead = 0
    for (let axis = 0; axis < 3; axis++) ahead += (positions[probe * 3 + axis] - position[axis]) * forward[axis]
    for (let axis = 0; axis < 3; axis++) {
      origin[axis] = halfHeight > 0 ? positions[probe * 3 + axis] - ahead * forward[axis] : position[axis]
      direction[axis] = positions[probe * 3 + axis] - origin[axis]
    }
    return !this.castAtDrawn(1)
  }

  private aimFromEye({ position, forward, halfHeight }: Viewpoint, index: number): void {
    const { origin, direction } = this.ray.aim(position, forward)
    const count = EYE_RAYS / 2
    if (index >= count) return sphereDirection(direction, index - count, count)
    const spread = Math.sqrt((index + 0.5) / count)
    this.point.set(forward)
    directionAbout(direction, this.point, 0, halfHeight > 0 ? 1 : 0.7 * spread, index * GOLDEN)
    for (let axis = 0; axis < 3 && halfHeight > 0; axis++) {
      origin[axis] += direction[axis] * 2 * halfHeight * spread
      direction[axis] = forward[axis]
    }
  }

  /** Casts the ray as the camera sees, which is through the backs of one-sided meshes. */
  private castAtDrawn(far: number): boolean {
    const { ray } = this
    ray.near = 0
    for (let backs = 0; backs < MAX_BACKS; backs++) {
      ray.far = far
      if (!this.scene.bvh.cast(ray)) return false
      if (ray.front) break
      ray.near = ray.far * (1 + 1e-6) + 1e-12
    }
    return true
  }

  private markAroundHit(lattices: readonly Lattice[]): void {
    const { point, inView } = this
    const { bvh } = this.scene
    for (let axis = 0; axis < 3; axis++) point[axis] = bvh.point[axis] + bvh.normal[axis] * 0.02 * lattices[0].spacing
    for (const lattice of lattices) {
      const cell = lattice.cellAt(point, 0, this.within)
      for (let k = 0; k < 8 && cell >= 0; k++) {
        const probe = lattice.grid[cell + CORNERS[k]]
        if (!inView[probe] && this.isPlaced(probe) && this.sees(probe, point, 0)) inView[probe] = 1
      }
    }
  }

  private spread({ nodes, grid }: Lattice, step: number): void {
    const { inView, probes } = this
    for (const node of nodes) {
      if (inView[grid[node]] !== step) continue
      for (const stride of FACES) {
        const other = grid[node + stride] ?? 0
        if (inView[other] || !this.isPlaced(other)) continue
        if (this.sees(other, probes.positions, grid[node] * 3)) inView[other] = step + 1
      }
    }
  }

  private sees(probe: number, points: Float64Array, at: number): boolean {
    const { ray } = this
    for (let axis = 0; axis < 3; axis++) {
      ray.origin[axis] = this.probes.positions[probe * 3 + axis]
      ray.direction[axis] = points[at + axis] - ray.origin[axis]
    }
    ray.near = 0
    ray.far = 1
    return !this.scene.bvh.blocks(ray)
  }
}
