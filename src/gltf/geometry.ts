import type { Material, Primitive, PrimitiveTarget } from '@gltf-transform/core'
import type { Clearcoat, Transform } from '@gltf-transform/extensions'
import { createGeometry, type Geometry, type GeometryData } from '../assets/geometry.ts'
import { describe } from '../base/describe.ts'
import { allFinite, floatsOf } from './accessors.ts'
import { withTangents } from './tangents.ts'

const [POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN] = [0, 1, 2, 3, 4, 5, 6]

/** A primitive's geometry, or null if it has no positions, which glTF says to skip. */
export function readGeometry(primitive: Primitive, warn: (problem: string) => void): Geometry | null {
  const positions = attribute(primitive, 'POSITION')
  if (!positions) return null

  // Exporters write NaN for the normals and tangents of degenerate triangles. Both can be derived instead.
  const derivable = (name: string): Float32Array | null => {
    const values = attribute(primitive, name)
    if (!values || allFinite(values)) return values
    warn(`a mesh's ${name} holds values that are not finite, and is ignored.`)
    return null
  }
  const normals = derivable('NORMAL')
  const tangents = normals && derivable('TANGENT')
  const geometry = createGeometry({
    positions,
    normals,
    tangents,
    uvs: attribute(primitive, 'TEXCOORD_0'),
    uvs1: attribute(primitive, 'TEXCOORD_1'),
    colors: attribute(primitive, 'COLOR_0'),
    ...influences(primitive),
    morphTargets: primitive.listTargets().map((target) => ({
      positions: attribute(target, 'POSITION'),
      normals: normals && attribute(target, 'NORMAL'),
      tangents: tangents && attribute(target, 'TANGENT'),
    })),
    ...asList(primitive.getMode(), primitive.getIndices()?.getArray() ?? null, positions.length / 3),
  })
  const uvSet = normalMapUvSet(primitive.getMaterial())
  return uvSet === undefined ? geometry : withTangents(geometry, uvSet)
}

/** Undefined if the material has no normal map. */
function normalMapUvSet(material: Material | null): number | undefined {
  const coat = material?.getExtension<Clearcoat>('KHR_materials_clearcoat')
  const info = material?.getNormalTextureInfo() ?? coat?.getClearcoatNormalTextureInfo()
  return info?.getExtension<Transform>('KHR_texture_transform')?.getTexCoord() ?? info?.getTexCoord()
}

function attribute(holder: Primitive | PrimitiveTarget, name: string): Float32Array | null {
  const accessor = holder.getAttribute(name)
  return accessor && floatsOf(accessor)
}

/** Strips, fans and loops as plain lists. What is left over after the last whole primitive is dropped, as GL does. */
export function asList(
  mode: number,
  indices: ArrayLike<number> | null,
  vertices: number,
): Pick<GeometryData, 'mode' | 'indices'> {
  const count = indices?.length ?? vertices
  const list = (length: number, corner: (i: number) => number): Uint32Array =>
    new Uint32Array(Math.max(length, 0)).map((_, i) => (indices ? indices[corner(i)] : corner(i)))
  const whole = (corners: number): ArrayLike<number> | null =>
    count % corners === 0 ? indices : list(count - (count % corners), (i) => i)
  const third = (i: number): number => Math.floor(i / 3)

  switch (mode) {
    case POINTS:
      return { mode: 'points', indices }
    case LINES:
      return { mode: 'lines', indices: whole(2) }
    case LINE_LOOP:
      return { mode: 'lines', indices: list(count > 1 ? 2 * count : 0, (i) => ((i + 1) >> 1) % count) }
    case LINE_STRIP:
      return { mode: 'lines', indices: list(2 * (count - 1), (i) => (i + 1) >> 1) }
    case TRIANGLES:
      return { mode: 'triangles', indices: whole(3) }
    case TRIANGLE_STRIP: {
      // Every other triangle has two corners swapped, to keep facing the same way.
      const corner = (i: number): number => third(i) + (third(i) % 2 === 0 ? i % 3 : (3 - (i % 3)) % 3)
      return { mode: 'triangles', indices: list(3 * (count - 2), corner) }
    }
    case TRIANGLE_FAN:
      return { mode: 'triangles', indices: list(3 * (count - 2), (i) => (i % 3 === 2 ? 0 : third(i) + 1 + (i % 3))) }
    default:
      throw new Error(`mode must be a whole number from 0 to 6 (got ${describe(mode)}).`)
  }
}

/** Per vertex, the four joints that pull hardest, with weights that sum to 1; and the share that each other joint takes. */
function influences(primitive: Primitive): Pick<GeometryData, 'joints' | 'weights' | 'extraJoints' | 'extraWeights'> {
  const sets: [joints: Float32Array, weights: Float32Array][] = []
  for (;;) {
    const joints = attribute(primitive, `JOINTS_${sets.length}`)
    const weights = attribute(primitive, `WEIGHTS_${sets.length}`)
    if (!joints || !weights) break
    sets.push([joints, weights])
  }
  if (sets.length === 0) return {}
  const [joints, weights] = sets[0].map((values) => values.slice())
  const extras = sets.length > 1 ? splitInfluences(sets, joints, weights) : {}
  for (let first = 0; first < weights.length; first += 4) {
    const sum = weights[first] + weights[first + 1] + weights[first + 2] + weights[first + 3]
    for (let k = first; k < first + 4; k++) {
      weights[k] = sum > 0 ? weights[k] / sum : Number(k === first)
      if (weights[k] === 0) joints[k] = 0
    }
  }
  return { joints, weights, ...extras }
}

/** Writes each vertex's four strongest joints into `joints` and `weights`, and returns the others, if any pulls at all. */
function splitInfluences(
  sets: readonly (readonly [joints: Float32Array, weights: Float32Array])[],
  joints: Float32Array,
  weights: Float32Array,
): Pick<GeometryData, 'extraJoints' | 'extraWeights'> {
  const others = Array.from({ length: weights.length / 4 }, (_, vertex) => {
    const pulls = sets
      .flatMap((set) => [0, 1, 2, 3].map((k) => ({ joint: set[0][4 * vertex + k], weight: set[1][4 * vertex + k] })))
      .sort((a, b) => b.weight - a.weight)
    const sum = pulls.reduce((total, { weight }) => total + weight, 0)
    for (let k = 0; k < 4; k++) [joints[4 * vertex + k], weights[4 * vertex + k]] = [pulls[k].joint, pulls[k].weight]
    return pulls.slice(4).flatMap(({ joint, weight }) => (weight > 0 ? { joint, weight: weight / sum } : []))
  })
  const size = others.reduce((most, { length }) => Math.max(most, length + (length % 2)), 0)
  const column = (field: 'joint' | 'weight'): Float32Array =>
    new Float32Array(size * others.length).map((_, i) => others[Math.floor(i / size)].at(i % size)?.[field] ?? 0)
  return size > 0 ? { extraJoints: column('joint'), extraWeights: column('weight') } : {}
}
