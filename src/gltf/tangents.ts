import type { GLTF } from '@gltf-transform/core'
import type { MeshoptTangents } from 'meshoptimizer/tangents'
import { createGeometry, type Geometry } from '../assets/geometry.ts'

let generator: typeof MeshoptTangents | undefined

/** Fetches the code that makes tangents, if the file has a normal map on a mesh without them. */
export async function prepareTangents({ meshes = [], materials = [] }: GLTF.IGLTF): Promise<void> {
  const lacksTangents = ({ attributes, material = -1 }: GLTF.IMeshPrimitive): boolean => {
    const coat = materials[material]?.extensions?.KHR_materials_clearcoat as
      { clearcoatNormalTexture?: object } | undefined
    const mapped = materials[material]?.normalTexture ?? coat?.clearcoatNormalTexture
    return mapped !== undefined && attributes?.NORMAL !== undefined && attributes.TANGENT === undefined
  }
  if (meshes.some(({ primitives }) => primitives?.some(lacksTangents))) await loadGenerator()
}

/** Fetches MikkTSpace, once. */
export async function loadGenerator(): Promise<void> {
  if (generator) return
  const loaded = (await import('meshoptimizer/tangents')).MeshoptTangents
  // Where WebAssembly is forbidden, the shader still derives a frame from the uvs.
  if (loaded.supported) await loaded.ready.then(() => (generator = loaded)).catch(() => {})
}

/**
 * The geometry with MikkTSpace tangents, which is what normal maps are baked against, unless it has tangents already or
 * lacks what they are made from. A vertex is split where its triangles disagree, as along a seam of mirrored uvs.
 */
export function withTangents(geometry: Geometry, uvSet: number): Geometry {
  const { positions, normals, indices, mode } = geometry
  const uvs = uvSet === 1 ? geometry.uvs1 : geometry.uvs
  if (!generator || geometry.tangents || mode !== 'triangles' || !normals || !uvs || !(indices ?? positions).length) {
    return geometry
  }
  const corners = indices && Uint32Array.from(indices)
  const perCorner = generator.generateTangents(corners, positions, 3, normals, 3, uvs, 2, ['Compatible'])
  // glTF's v runs down the image, and a normal map's green points up it.
  for (let i = 3; i < perCorner.length; i += 4) perCorner[i] *= -1
  if (!corners) return createGeometry({ ...geometry, tangents: perCorner })

  const count = positions.length / 3
  /** Per vertex, old and new: the old one that it copies, a corner that has its tangent, and its next copy or 0. */
  const sources = Array.from({ length: count }, (_, vertex) => vertex)
  const cornerOf = sources.map(() => -1)
  const nextCopy = sources.map(() => 0)
  const agree = (a: number, b: number): boolean => {
    for (let k = 0; k < 4; k++) if (perCorner[4 * a + k] !== perCorner[4 * b + k]) return false
    return true
  }
  corners.forEach((original, corner) => {
    let vertex = original
    while (cornerOf[vertex] >= 0 && !agree(cornerOf[vertex], corner)) {
      if (nextCopy[vertex] === 0) {
        nextCopy[vertex] = sources.push(original) - 1
        cornerOf.push(-1)
        nextCopy.push(0)
      }
      vertex = nextCopy[vertex]
    }
    cornerOf[vertex] = corner
    corners[corner] = vertex
  })

  const split = <List extends ArrayLike<number>>(list?: List | null): List | Float32Array | null =>
    list && sources.length > count ? gather(list, list.length / count, sources) : (list ?? null)
  return createGeometry({
    positions: split(positions) as Float32Array,
    normals: split(normals),
    tangents: gather(perCorner, 4, cornerOf),
    uvs: split(geometry.uvs),
    uvs1: split(geometry.uvs1),
    colors: split(geometry.colors),
    joints: split(geometry.joints),
    weights: split(geometry.weights),
    extraJoints: split(geometry.extraJoints),
    extraWeights: split(geometry.extraWeights),
    morphTargets: geometry.morphTargets.map((target) => ({
      positions: split(target.positions),
      normals: split(target.normals),
    })),
    indices: corners,
  })
}

/** The items of `size` numbers at `picks`. A pick of −1, which is a vertex that no triangle uses, gives the first. */
function gather(list: ArrayLike<number>, size: number, picks: readonly number[]): Float32Array {
  const out = new Float32Array(size * picks.length)
  for (let i = 0; i < picks.length; i++) {
    for (let k = 0, from = size * Math.max(picks[i], 0); k < size; k++) out[size * i + k] = list[from + k]
  }
  return out
}
