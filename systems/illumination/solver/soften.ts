import { TABLE_WIDTH } from '../layout.ts'
import type { Irradiance } from './irradiance.ts'
import type { Lattice } from './lattice.ts'
import { nodeAt } from './occupancy.ts'
import { heightOver, PLANES, SHUT, softened } from './planes.ts'
import { PROBE, type Probes } from './probes.ts'

const MAX_SOFTNESS = 0.7
/** A plane is wholly in doubt if the probe can see this share of what it cuts off. */
const DOUBTFUL = 0.3

/** Steps to the nodes nearby. A room's corner can reach into a cell whose own nodes are all outside the room. */
const AROUND = Array.from({ length: 125 }, (_, k) => [(k % 5) - 2, (Math.floor(k / 5) % 5) - 2, Math.floor(k / 25) - 2])
  .filter((step) => Math.hypot(...step) < 2.5)
  .flat()

const ramp = (from: number, to: number, x: number): number => Math.max(Math.min((x - from) / (to - from), 1), 0)

/**
 * The planes as shading is to use them, by slot. A plane has no edges, so that of a pillar or a banner also cuts off places that
 * the probe can see, and shows there as a step. Such a plane is softened, unless the probes behind it are so much darker
 * or brighter, or more sheltered, that light would visibly leak, as at the outer corner of a closed room.
 */
export function* softenPlanes(
  lattices: readonly Lattice[],
  probes: Probes,
  { means, openness }: Irradiance,
): Generator<void, Uint32Array> {
  const { doubts, states, planes, slots } = probes
  const shown = new Uint32Array(Math.ceil(probes.slotEnd / TABLE_WIDTH) * TABLE_WIDTH * PLANES).fill(SHUT)
  for (const { nodes, grid } of lattices) {
    for (const node of nodes) {
      const probe = grid[node]
      for (let at = probe * PLANES; at < (probe + 1) * PLANES && states[probe] === PROBE.OPEN; at++) {
        const doubt = ramp(0.08, DOUBTFUL, doubts[at])
        let contrast = 0
        let shelter = 0
        for (let k = 0; k < AROUND.length && doubt > 0; k += 3) {
          const x = AROUND[k]
          const y = AROUND[k + 1]
          const z = AROUND[k + 2]
          const other = grid[node + nodeAt(x, y, z)] ?? 0
          if (states[other] !== PROBE.OPEN || heightOver(planes[at], x, y, z) > 0) continue
          // Light cannot leak to where a firmer plane stops it anyway.
          let stopped = false
          for (let firm = probe * PLANES; firm < (probe + 1) * PLANES && !stopped; firm++) {
            stopped = doubts[firm] < Math.min(doubts[at], DOUBTFUL) && heightOver(planes[firm], x, y, z) < 0
          }
          if (stopped) continue
          const ratio = (means[probe] + 1e-20) / (means[other] + 1e-20)
          // Darkness that leaks is half as easy to see as light.
          contrast = Math.max(contrast, ratio, 0.5 / ratio)
          shelter = Math.max(shelter, Math.abs(openness[probe] - openness[other]))
        }
        const softness = contrast > 0 ? MAX_SOFTNESS * doubt * ramp(10, 4, contrast) * ramp(0.4, 0.25, shelter) : 0
        shown[slots[probe] * PLANES + (at % PLANES)] =
          doubt > 0 ? softened(planes[at], 1 + 1.5 * doubt, softness) : planes[at]
      }
      if (probe % 256 === 0) yield
    }
  }
  return shown
}
