import { elementCount, type Geometry } from '../../src/assets/geometry.ts'
import { WELD_CELLS, weldCells } from './shape-traits.ts'

/**
 * A geometry's triangles for exact edges, as 4 numbers per corner: its position, and the triangle across the opposite
 * edge, counted from this one (0 for none). Corners at the same place are joined, whatever their normals and uvs.
 */
export function triangleTable(geometry: Geometry): Float32Array {
  const { positions, indices } = geometry
  const corners = elementCount(geometry)
  const table = new Float32Array(4 * corners)
  const joined = joinVertices(geometry)
  const openEdges = new Map<number, number>()
  for (let corner = 0; corner < corners; corner++) {
    const first = corner - (corner % 3)
    const [own, from, to] = [0, 1, 2].map((step) => {
      const element = first + ((corner + step) % 3)
      return indices ? indices[element] : element
    })
    table.set(positions.subarray(3 * own, 3 * own + 3), 4 * corner)
    const [a, b, c] = [joined[from], joined[to], joined[own]]
    if (a === b || b === c || c === a) continue
    const edge = Math.min(a, b) * joined.length + Math.max(a, b)
    const other = openEdges.get(edge)
    if (other === undefined) {
      openEdges.set(edge, corner)
    } else {
      openEdges.delete(edge)
      table[4 * corner + 3] = Math.floor(other / 3) - first / 3
      table[4 * other + 3] = -table[4 * corner + 3]
    }
  }
  return table
}

/** For each vertex, the first one at its place. */
function joinVertices(geometry: Geometry): Uint32Array {
  const cells = weldCells(geometry)
  const firstAt = new Map<number, number>()
  return new Uint32Array(cells.length / 3).map((_, vertex) => {
    const cell = (cells[3 * vertex] * WELD_CELLS + cells[3 * vertex + 1]) * WELD_CELLS + cells[3 * vertex + 2]
    if (!firstAt.has(cell)) firstAt.set(cell, vertex)
    return firstAt.get(cell) as number
  })
}
