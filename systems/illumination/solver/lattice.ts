import type { Vec3 } from '../../../src/base/vectors.ts'
import { LATTICE_SHIFT, MAX_CELLS, SIDE } from '../layout.ts'
import type { Level } from '../messages.ts'
import { CORNERS, nodeAt, Occupancy } from './occupancy.ts'
import type { Probes } from './probes.ts'
import type { Changes, Scene } from './scene.ts'

const HALF = SIDE / 2
/** A lattice follows the focus once that is this many cells from its middle. */
const SLACK = 2

/** One level: a window on an endless lattice, with a probe at each node that is next to a surface. */
export class Lattice {
  centre: Vec3 = [NaN, NaN, NaN]
  radius = HALF - 1
  retiring = false
  /** Whether it has been in a solution. */
  shown = false
  /** The probe at each node, or 0. */
  grid = new Uint16Array(SIDE ** 3)
  /** The nodes that should have a probe. */
  nodes: number[] = []
  /** The nodes whose probes are missing, or out of date. */
  waiting: number[] = []

  constructor(readonly spacing: number) {}

  get level(): Level {
    return { spacing: this.spacing, centre: this.centre, radius: this.radius, retiring: this.retiring }
  }

  isAround(focus: Float64Array): boolean {
    return this.centre.every((cells, axis) => Math.abs(focus[axis] / this.spacing - cells) < SLACK)
  }

  /** Moves the window, shrinks it until it needs no more than `budget` probes, and frees those that it has left. */
  *plan(focus: Float64Array, budget: number, scene: Scene, changes: Changes, probes: Probes): Generator<void> {
    const { spacing, centre: before, grid: old } = this
    const [fx, fy, fz] = focus.map((x) => Math.round(x / spacing))
    const centre = (this.centre = this.isAround(focus) ? before : [fx, fy, fz])
    const occupancy = new Occupancy(centre, spacing)
    for (const [i, body] of scene.bvh.bodies.entries()) {
      occupancy.add(body)
      if (i % 64 === 0) yield
    }
    const shells = new Int32Array(HALF + 1)
    for (const node of occupancy.nodes) shells[shellOf(node)]++
    this.radius = 0
    for (let count = shells[0] + shells[1]; this.radius < HALF - 1 && count <= budget;)
      count += shells[++this.radius + 1]

    this.grid = new Uint16Array(SIDE ** 3)
    this.waiting = []
    const nodes = occupancy.nodes.filter((node) => shellOf(node) <= this.radius).sort((a, b) => a - b)
    for (const node of nodes) {
      const x = (node % SIDE) + centre[0] - before[0]
      const y = (Math.floor(node / SIDE) % SIDE) + centre[1] - before[1]
      const z = Math.floor(node / SIDE ** 2) + centre[2] - before[2]
      const inside = Math.min(x, y, z) >= 0 && Math.max(x, y, z) < SIDE
      const probe = (this.grid[node] = inside ? old[nodeAt(x, y, z)] : 0)
      if (probe) old[nodeAt(x, y, z)] = 0
      if (!probe || changes.near(probes.positions, probe * 3, 2 * spacing)) this.waiting.push(node)
    }
    for (const node of this.nodes) if (old[node]) probes.release(old[node])
    this.nodes = nodes
  }

  /** A node's place, in cells from the world's origin. */
  cellsOf(node: number): number[] {
    const [x, y, z] = this.centre
    return [
      x - HALF + (node % SIDE),
      y - HALF + (Math.floor(node / SIDE) % SIDE),
      z - HALF + Math.floor(node / SIDE ** 2),
    ]
  }

  /** The lowest node of the cell that holds a point, or -1 outside the window. `within` gets its place in that cell. */
  cellAt(points: Float64Array, at: number, within: Float64Array): number {
    let node = 0
    for (let axis = 2; axis >= 0; axis--) {
      const place = points[at + axis] / this.spacing - LATTICE_SHIFT - this.centre[axis] + HALF
      if (!(place >= 0 && place < SIDE - 1)) return -1
      within[axis] = place - Math.floor(place)
      node = node * SIDE + Math.floor(place)
    }
    return node
  }

  /** Numbers the cells that have a probe, from `count` on, lists the slots at their corners, and returns the new count. */
  writeCells(cells: Uint16Array, corners: Uint16Array, slots: Uint16Array, count: number): number {
    for (const node of this.nodes) {
      for (let k = 0; k < 8; k++) {
        // No probe is on the lattice's low faces, so all eight cells exist.
        const cell = node - CORNERS[k]
        if (!cells[cell] && count < MAX_CELLS) cells[cell] = count++
        if (cells[cell]) corners[cells[cell] * 8 + k] = slots[this.grid[node]]
      }
    }
    return count
  }
}

/** How many cells a node is from the middle, along the axis on which it is farthest. */
export function shellOf(node: number): number {
  const row = Math.floor(node / SIDE)
  return Math.max(
    Math.abs((node % SIDE) - HALF),
    Math.abs((row % SIDE) - HALF),
    Math.abs(Math.floor(row / SIDE) - HALF),
  )
}
