// Simplification by edge collapses, ranked by quadric error (Garland and Heckbert) with attributes (Hoppe).

import { MeshoptSimplifier } from 'meshoptimizer/simplifier'
import type { Geometry } from '../../src/assets/geometry.ts'

const SIZES = { positions: 3, normals: 3, tangents: 4, uvs: 2, uvs1: 2, colors: 4 } as const
const STREAMS = Object.keys(SIZES) as (keyof typeof SIZES)[]

type Lists = Pick<Geometry, keyof typeof SIZES | 'indices'>
export type Shape = Lists & Pick<Geometry, 'bounds'>

export interface SimplerShape {
  readonly shape: Lists
  readonly error: number
}

/** One number of each vertex that shading reads, and how much an error in it counts. */
interface Column {
  readonly name: 'normals' | 'colors' | 'uvs' | 'uvs1'
  readonly at: number
  readonly weight: number
}

/** Each level aims at this share of the last one's triangles, and is dropped if it keeps more than the second. */
const STEP = 0.5
const LEAST_GAIN = 0.8
/** Below this many triangles, another draw costs more than they do. */
const FEWEST_TRIANGLES = 48
/** The seam of a sphere or a tube closes only to within rounding, so positions are compared on a grid of this many cells. */
const WELD_CELLS = 2 ** 17
/** So many levels are made from one shape, and the next from the last of them. Errors add up only from base to base. */
const LEVELS_PER_BASE = 3
const NORMAL_WEIGHT = 0.5
const COLOR_WEIGHT = 1

/**
 * Ever coarser levels. The vertices that remain are moved to where they fit best, or a round shape would shrink.
 * Open borders stay as they are, so that neighbours still meet.
 */
export async function simplify(given: Shape, baseError = 0): Promise<SimplerShape[]> {
  await MeshoptSimplifier.ready
  const whole = welded({ ...given, positions: snapped(given) })
  // A spare vertex at the place of another would be taken for a seam, and be kept.
  const shape = { ...compacted(given, whole), bounds: given.bounds }
  const start = snapped(shape)
  const columns = columnsOf(shape, whole)
  const levels: SimplerShape[] = []
  for (let count = whole.length, error = baseError; STEP * count >= 3 * FEWEST_TRIANGLES;) {
    const [indices, positions, values] = [whole.slice(), start.slice(), interleaved(shape, columns)]
    const target = 3 * Math.floor((STEP * count) / 3)
    // The uvs' weights go by the length of an edge, which grows as triangles go.
    const lengthening = Math.sqrt(whole.length / target)
    const weights = columns.map(({ name, weight }) => (name.startsWith('uvs') ? weight / lengthening : weight))
    // prettier-ignore
    const [left, strayed] = MeshoptSimplifier.simplifyWithUpdate(
      indices, positions, 3, values, weights.length, weights, null, target, 1e30, ['LockBorder', 'ErrorAbsolute'])
    if (left === 0 || left > LEAST_GAIN * count) break
    count = left
    error = Math.max(error, baseError + strayed)
    const moved = shape.positions.map((value, i) => value + (positions[i] - start[i]))
    const updated = { ...shape, ...separated(shape, columns, values), positions: moved }
    const level = compacted(updated, indices.slice(0, count))
    if (levels.push({ shape: level, error }) === LEVELS_PER_BASE)
      return [...levels, ...(await simplify({ ...level, bounds: shape.bounds }, error))]
  }
  return levels
}

function snapped({ positions, bounds: { min, max } }: Shape): Float32Array {
  const cell = (Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]) || 1) / WELD_CELLS
  // The odd shift keeps round coordinates away from the cells' walls.
  return positions.map((value, i) => cell * Math.floor((value - min[i % 3]) / cell + 0.37))
}

/** Indices in which vertices that are the same in everything are one. */
function welded(shape: Shape): Uint32Array {
  const places = MeshoptSimplifier.generatePositionRemap(shape.positions, 3)
  const same = (a: number, b: number): boolean =>
    STREAMS.every((name) => {
      const [values, size] = [shape[name], SIZES[name]]
      for (let i = 0; values && i < size; i++)
        if (Math.abs(values[size * a + i] - values[size * b + i]) > 1e-5) return false
      return true
    })
  // The distinct vertices at a place are a linked list, from the first of them.
  const next = new Int32Array(places.length).fill(-1)
  const kept = places.map((first, vertex) => {
    let other = first
    while (other !== vertex && !same(other, vertex)) {
      if (next[other] < 0) next[other] = vertex
      other = next[other]
    }
    return other
  })
  return shape.indices ? Uint32Array.from(shape.indices, (vertex) => kept[vertex]) : kept
}

function columnsOf(shape: Shape, indices: Uint32Array): Column[] {
  return (['normals', 'colors', 'uvs', 'uvs1'] as const).flatMap((name) => {
    const data = shape[name]
    if (!data) return []
    const weight = name === 'normals' ? NORMAL_WEIGHT : name === 'colors' ? COLOR_WEIGHT : uvWeight(data, indices)
    return Array.from({ length: SIZES[name] }, (_, at) => ({ name, at, weight }))
  })
}

function interleaved(shape: Shape, columns: Column[]): Float32Array {
  const values = new Float32Array((shape.positions.length / 3) * columns.length)
  columns.forEach(({ name, at }, column) => {
    const [data, size] = [shape[name] as Float32Array, SIZES[name]]
    for (let i = at, j = column; i < data.length; i += size, j += columns.length) values[j] = data[i]
  })
  return values
}

/** The reverse. A best fit can overshoot, which a colour must not do below 0. */
function separated(shape: Shape, columns: Column[], values: Float32Array): Partial<Shape> {
  const streams: Partial<Record<Column['name'], Float32Array>> = {}
  columns.forEach(({ name, at }, column) => {
    const data = (streams[name] ??= new Float32Array((shape[name] as Float32Array).length))
    const least = name === 'colors' ? 0 : -Infinity
    for (let i = at, j = column; i < data.length; i += SIZES[name], j += columns.length)
      data[i] = Math.max(values[j], least)
  })
  return streams
}

/** So that a texture which slides by an edge's length counts as much as a surface that moves by it. */
function uvWeight(uvs: Float32Array, indices: Uint32Array): number {
  let length = 0
  for (let i = 0; i < indices.length; i++) {
    const [a, b] = [2 * indices[i], 2 * indices[i % 3 === 2 ? i - 2 : i + 1]]
    length += Math.hypot(uvs[a] - uvs[b], uvs[a + 1] - uvs[b + 1])
  }
  return length > 0 ? Math.min(indices.length / length, 1000) : 0
}

/** The shape with these triangles, and just the vertices that they use. It renumbers `indices` in place. */
function compacted(shape: Shape, indices: Uint32Array): Lists {
  const [places, count] = MeshoptSimplifier.compactMesh(indices)
  const streams = STREAMS.map((name) => {
    const [from, size] = [shape[name], SIZES[name]]
    const to = from && new Float32Array(size * count)
    for (let vertex = 0; from && to && vertex < places.length; vertex++)
      for (let i = 0; places[vertex] < count && i < size; i++) to[size * places[vertex] + i] = from[size * vertex + i]
    return [name, to]
  })
  return { ...Object.fromEntries(streams), indices } as Lists
}
