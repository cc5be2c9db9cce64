import { vec3 } from 'gl-matrix'
import { elementCount, type Geometry } from '../../src/assets/geometry.ts'
import type { Batch } from '../../src/scene/batches.ts'
import { shapeFeatures } from '../../src/material/material-features.ts'

/** Larger geometries are not tested for convexity, which takes the square of this. */
const MOST_CONVEX_CORNERS = 3 * 64
/** Vertices that fall in one of this many cells along the longest side are at the same place. */
export const WELD_CELLS = 2 ** 17

interface Traits {
  revision: number
  closed: boolean
  convex: boolean
}

const known = new WeakMap<Geometry, Traits>()

/** Whether its triangles are just the geometry's, under the entity's matrix. */
export function isRigid({ deformed, material }: Batch): boolean {
  return !deformed && shapeFeatures(material.features) === 0
}

/** Whether every ray from outside meets a front face first, so that the back faces add nothing to a sun's map. */
export function isSolid({ geometry, material }: Batch): boolean {
  return !material.doubleSided && shapeFeatures(material.features) === 0 && traitsOf(geometry.geometry).closed
}

/** Whether it cannot shade the side of itself that is seen: it is flat, or convex and seen only from outside. */
export function neverShadesItself(batch: Batch): boolean {
  const { box, geometry } = batch.geometry
  if (!isRigid(batch)) return false
  return box[3] * box[4] * box[5] === 0 || (!batch.material.doubleSided && traitsOf(geometry).convex)
}

/** For each vertex and axis, the cell that it is in. The seam of a sphere or a tube closes only to within rounding. */
export function weldCells({ positions, bounds: { min, max } }: Geometry): Uint32Array {
  const scale = (WELD_CELLS - 1) / (Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]) || 1)
  const cells = new Uint32Array(positions.length)
  for (let i = 0; i < cells.length; i++) cells[i] = (positions[i] - min[i % 3]) * scale + 0.37
  return cells
}

function traitsOf(geometry: Geometry): Traits {
  let traits = known.get(geometry)
  if (!traits) {
    const closed = geometry.mode === 'triangles' && isClosed(geometry)
    const convex = closed && elementCount(geometry) <= MOST_CONVEX_CORNERS && isConvex(geometry)
    known.set(geometry, (traits = { revision: geometry.revision, closed, convex }))
  }
  // A geometry that changes once is likely to do so every frame, and is not examined again.
  if (traits.revision !== geometry.revision) traits.closed = traits.convex = false
  return traits
}

/** Whether it is watertight and faces outwards. Each edge is then walked once each way, and their hashes cancel. */
export function isClosed(geometry: Geometry): boolean {
  const { indices } = geometry
  const cells = weldCells(geometry)
  let [balance, volume] = [0, 0]
  for (let i = 0, count = elementCount(geometry); i < count; i++) {
    const next = i % 3 === 2 ? i - 2 : i + 1
    const a = 3 * (indices ? indices[i] : i)
    const b = 3 * (indices ? indices[next] : next)
    balance = (balance + edgeHash(cells, a, b) - edgeHash(cells, b, a)) | 0
    const last = i % 3 === 0 ? i + 2 : i - 1
    volume += cells[3 * (indices ? indices[last] : last)] * (cells[a + 1] * cells[b + 2] - cells[a + 2] * cells[b + 1])
  }
  return balance === 0 && volume > 0
}

function edgeHash(cells: Uint32Array, from: number, to: number): number {
  let hash = 0
  for (let i = 0; i < 6; i++) {
    hash = Math.imul(hash ^ cells[i < 3 ? from + i : to + i - 3], 0x9e3779b1)
    hash ^= hash >>> 15
  }
  return hash
}

export function isConvex(geometry: Geometry): boolean {
  const { positions, indices, bounds } = geometry
  const tolerance = 1e-6 * vec3.distance(bounds.min, bounds.max)
  const corners = Array.from({ length: elementCount(geometry) }, (_, i) => {
    const start = 3 * (indices ? indices[i] : i)
    return positions.subarray(start, start + 3)
  })
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = corners.slice(i, i + 3)
    const normal = vec3.normalize([], vec3.cross([], vec3.subtract([], b, a), vec3.subtract([], c, a)))
    if (corners.some((corner) => vec3.dot(normal, corner) - vec3.dot(normal, a) > tolerance)) return false
  }
  return true
}
