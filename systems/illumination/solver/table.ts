import { MAX_CELLS, SIDE, TABLE_WIDTH } from '../layout.ts'
import type { ProbeTable } from '../messages.ts'
import type { Lattice } from './lattice.ts'
import { PROBE, type Probes } from './probes.ts'

/** Packs what a shader needs to find a point's probes. */
export function tableOf(lattices: readonly Lattice[], probes: Probes, origin: Float64Array): ProbeTable {
  const cells = new Uint16Array(lattices.length * SIDE ** 3)
  const corners = new Uint16Array(MAX_CELLS * 8)
  // Coarse levels first, since a fine cell that finds no room falls back on them.
  const count = lattices.reduceRight(
    (n, lattice, i) => lattice.writeCells(cells.subarray(i * SIDE ** 3), corners, probes.slots, n),
    1,
  )
  const texels = (used: number): number => Math.ceil(used / TABLE_WIDTH) * TABLE_WIDTH
  const places = new Float32Array(texels(probes.slotEnd) * 4)
  for (let probe = 1; probe < probes.end; probe++) {
    if (probes.states[probe] !== PROBE.OPEN) continue
    const at = probes.slots[probe] * 4
    for (let axis = 0; axis < 3; axis++) places[at + axis] = probes.positions[probe * 3 + axis] - origin[axis]
    places[at + 3] = probes.spacings[probe]
  }
  return {
    cells,
    corners: corners.slice(0, texels(count) * 8),
    places,
    origin: [origin[0], origin[1], origin[2]],
  }
}
