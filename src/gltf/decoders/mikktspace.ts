import type { Geometry } from '../../assets/geometry.ts'
import { loadGenerator, withTangents } from '../tangents.ts'

export async function addTangents({ geometry, uvSet }: { geometry: Geometry; uvSet: number }): Promise<Geometry> {
  await loadGenerator()
  return withTangents(geometry, uvSet)
}
