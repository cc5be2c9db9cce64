import type { GLTF } from '@gltf-transform/core'
import { messageOf } from '../base/describe.ts'

/** The geometry decoders that the file needs, under the names that the reader knows them by. */
export async function decodersFor({ extensionsUsed = [] }: GLTF.IGLTF): Promise<Record<string, unknown>> {
  const [meshopt, draco] = await Promise.all([
    extensionsUsed.includes('EXT_meshopt_compression') ? meshoptDecoder() : undefined,
    extensionsUsed.includes('KHR_draco_mesh_compression') ? dracoDecoder() : undefined,
  ])
  return { 'meshopt.decoder': meshopt, 'draco3d.decoder': draco }
}

const meshoptDecoder = onDemand('meshopt', async () => {
  const { MeshoptDecoder } = await import('meshoptimizer/decoder')
  await MeshoptDecoder.ready
  return MeshoptDecoder
})

const dracoDecoder = onDemand('Draco', async () => (await import('./decoders/draco.ts')).start())

export const ktx2Opener = onDemand('KTX2', async () => (await import('./decoders/basis.ts')).start())

/** Runs `load` on first use, and again only if it failed. */
function onDemand<T>(name: string, load: () => Promise<T>): () => Promise<T> {
  let pending: Promise<T> | undefined
  return () =>
    (pending ??= load().catch((error: unknown) => {
      pending = undefined
      throw new Error(`the ${name} decoder could not be loaded (${messageOf(error)}).`, { cause: error })
    }))
}
