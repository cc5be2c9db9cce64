import type { GLTF } from '@gltf-transform/core'
import type { Geometry } from '../../assets/geometry.ts'
import { prepareTangents, withTangents } from '../tangents.ts'

/** The least of a file that needs tangents. */
const NEEDY = {
  meshes: [{ primitives: [{ attributes: { NORMAL: 0 }, material: 0 }] }],
  materials: [{ normalTexture: { index: 0 } }],
} as unknown as GLTF.IGLTF

export async function addTangents({ geometry, uvSet }: { geometry: Geometry; uvSet: number }): Promise<Geometry> {
  await prepareTangents(NEEDY)
  return withTangents(geometry, uvSet)
}
