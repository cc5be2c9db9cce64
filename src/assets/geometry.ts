import { describe, isList } from '../base/describe.ts'
import type { Bounds } from '../base/vectors.ts'

/** Offsets from a geometry's own positions, normals and tangents: 3 numbers per vertex. */
export interface MorphTarget {
  readonly positions: Float32Array | null
  readonly normals: Float32Array | null
  readonly tangents?: Float32Array | null
}

/** Vertices and what joins them, as plain data that any renderer can use. Change it with `updateGeometry`. */
export interface Geometry {
  readonly kind: 'geometry'
  readonly mode: 'triangles' | 'lines' | 'points'
  readonly positions: Float32Array
  readonly normals: Float32Array | null
  readonly tangents: Float32Array | null
  readonly uvs: Float32Array | null
  readonly uvs1: Float32Array | null
  /** Always 4 per vertex. */
  readonly colors: Float32Array | null
  readonly joints: Uint16Array | null
  readonly weights: Float32Array | null
  readonly extraJoints?: Uint16Array | null
  readonly extraWeights?: Float32Array | null
  readonly morphTargets: readonly MorphTarget[]
  readonly indices: Uint16Array | Uint32Array | null
  readonly bounds: Bounds
  /** Rises with each `updateGeometry`. */
  readonly revision: number
}

/** Flat lists of numbers. A `Float32Array` is kept, not copied. */
export interface GeometryData {
  /** 3 per vertex. */
  positions: ArrayLike<number>
  /** 3 per vertex. Without them, triangles are shaded flat. */
  normals?: ArrayLike<number> | null
  /** 4 per vertex, as in glTF. Without them, normal maps follow the uvs. */
  tangents?: ArrayLike<number> | null
  /** 2 per vertex. `(0, 0)` is an image's top left. */
  uvs?: ArrayLike<number> | null
  /** A second set, for textures whose `uvSet` is 1. */
  uvs1?: ArrayLike<number> | null
  /** 3 or 4 per vertex, linear. They multiply the base colour. */
  colors?: ArrayLike<number> | null
  /** 4 per vertex: indices into the joints of the entity's skin. */
  joints?: ArrayLike<number> | null
  /** 4 per vertex. */
  weights?: ArrayLike<number> | null
  /** Joints beyond a vertex's first four: the same even number for every vertex. */
  extraJoints?: ArrayLike<number> | null
  /** The share of the vertex that each of those takes. The first four divide what is left by their `weights`. */
  extraWeights?: ArrayLike<number> | null
  morphTargets?: readonly {
    positions?: ArrayLike<number> | null
    normals?: ArrayLike<number> | null
    tangents?: ArrayLike<number> | null
  }[]
  /** Counter-clockwise triangles face outwards. Without indices, the vertices are taken in order. */
  indices?: ArrayLike<number> | null
  mode?: Geometry['mode']
}

const CORNERS = { triangles: 3, lines: 2, points: 1 }

export function createGeometry(data: GeometryData): Geometry {
  return build('createGeometry', data, 0)
}

/**
 * Replaces the given lists, for every entity that uses the geometry. Call it with none after writing into the
 * geometry's own arrays. If the result is not valid it throws, and the geometry is as it was.
 */
export function updateGeometry(geometry: Geometry, changes: Partial<GeometryData> = {}): void {
  Object.assign(geometry, build('updateGeometry', { ...geometry, ...changes }, geometry.revision + 1))
}

/** How many indices, or vertices where there are none, a draw of the geometry reads. */
export function elementCount(geometry: Geometry): number {
  return geometry.indices ? geometry.indices.length : geometry.positions.length / 3
}

function build(subject: string, data: GeometryData, revision: number): Geometry {
  const refuse = (fault: string): never => {
    throw new Error(`${subject}: ${fault}.`)
  }
  const { mode = 'triangles', positions: given, indices } = data ?? {}
  if (!Object.hasOwn(CORNERS, mode)) refuse(`mode must be 'triangles', 'lines' or 'points' (got ${describe(mode)})`)
  if (!isList(given) || given.length % 3 !== 0)
    refuse(`positions must hold 3 numbers per vertex (got ${describe(given)})`)
  const vertices = given.length / 3

  const floats = (name: string, list: ArrayLike<number> | null | undefined, size: number): Float32Array | null => {
    if (!list) return null
    if (list.length !== vertices * size) {
      refuse(`${name} must hold ${size} numbers for each of the ${vertices} vertices (got ${list.length} numbers)`)
    }
    const values = list instanceof Float32Array ? list : Float32Array.from(list)
    for (let i = 0; i < values.length; i++) {
      if (!Number.isFinite(values[i])) refuse(`${name}[${i}] must be a finite number (got ${describe(list[i])})`)
    }
    return values
  }

  if (indices && !isList(indices)) refuse(`indices must be a list of numbers (got ${describe(indices)})`)
  const count = indices ? indices.length : vertices
  if (count % CORNERS[mode] !== 0) {
    refuse(`${mode} need a multiple of ${CORNERS[mode]} ${indices ? 'indices' : 'vertices'} (got ${count})`)
  }
  for (let i = 0; indices && i < count; i++) {
    if (!(Number.isInteger(indices[i]) && indices[i] >= 0 && indices[i] < vertices)) {
      refuse(`indices[${i}] must name one of the ${vertices} vertices (got ${describe(indices[i])})`)
    }
  }
  if (!data.joints !== !data.weights) refuse('joints and weights must be given together')
  if (!data.extraJoints !== !data.extraWeights) refuse('extraJoints and extraWeights must be given together')

  const positions = floats('positions', given, 3) as Float32Array
  const joints = floats('joints', data.joints, 4)
  const extras = 2 * Math.ceil((data.extraJoints?.length ?? 0) / (2 * vertices) || 1)
  const extraJoints = floats('extraJoints', data.extraJoints, extras)
  const rgb = data.colors?.length === vertices * 3
  return {
    kind: 'geometry',
    mode,
    positions,
    normals: floats('normals', data.normals, 3),
    tangents: floats('tangents', data.tangents, 4),
    uvs: floats('uvs', data.uvs, 2),
    uvs1: floats('uvs1', data.uvs1, 2),
    colors: floats('colors', rgb && data.colors ? withAlpha(data.colors) : data.colors, 4),
    joints: joints && Uint16Array.from(joints),
    weights: floats('weights', data.weights, 4),
    extraJoints: extraJoints && Uint16Array.from(extraJoints),
    extraWeights: floats('extraWeights', data.extraWeights, extras),
    morphTargets: (data.morphTargets ?? []).map((target, i) => ({
      positions: floats(`morphTargets[${i}].positions`, target.positions, 3),
      normals: floats(`morphTargets[${i}].normals`, target.normals, 3),
      tangents: floats(`morphTargets[${i}].tangents`, target.tangents, 3),
    })),
    // WebGL2 reads the largest index of a type as "restart the strip", so 65,535 needs the wider one.
    indices: indices ? (vertices <= 0xffff ? Uint16Array.from(indices) : Uint32Array.from(indices)) : null,
    bounds: boundsOf(positions),
    revision,
  }
}

function withAlpha(rgb: ArrayLike<number>): Float32Array {
  const rgba = new Float32Array((rgb.length / 3) * 4).fill(1)
  for (let i = 0; i < rgb.length; i++) rgba[i + Math.floor(i / 3)] = rgb[i]
  return rgba
}

function boundsOf(positions: Float32Array): Bounds {
  const [x = 0, y = 0, z = 0] = positions
  const min: [number, number, number] = [x, y, z]
  const max: [number, number, number] = [x, y, z]
  for (let i = 0; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i])
    max[i % 3] = Math.max(max[i % 3], positions[i])
  }
  return { min, max }
}
