import type { Geometry } from '../assets/geometry.ts'
import { backgroundJob } from '../base/worker.ts'
import type { Piece } from './nodes.ts'

const addTangents = backgroundJob<{ geometry: Geometry; uvSet: number }, Geometry>({
  worker: () => import('./decoders/mikktspace.worker.ts?worker&inline'),
  local: async () => (await import('./decoders/mikktspace.ts')).addTangents,
})

/** Gives a piece the tangents that its normal map needs. For a large mesh that is the slowest step of a load. */
export async function addTangentsInBackground(piece: Piece): Promise<void> {
  const { geometry, material, variants } = piece
  const map = [material, ...variants].map((each) => each?.normalTexture ?? each?.clearcoatNormalTexture).find(Boolean)
  if (map && geometry.normals && !geometry.tangents) piece.geometry = await addTangents({ geometry, uvSet: map.uvSet })
}
