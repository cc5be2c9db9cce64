import { backgroundJob } from '../../base/worker.ts'
import type { DecodedMap, MapRequest } from './decode-map.ts'
import { formatOf } from './format.ts'

const withoutExr = backgroundJob<MapRequest, DecodedMap>({
  worker: () => import('./decode-map.worker.ts?worker&inline'),
  local: async () => (await import('./decode-map.ts')).decodeMap,
})

const withExr = backgroundJob<MapRequest, DecodedMap>({
  worker: () => import('./decode-exr.worker.ts?worker&inline'),
  async local() {
    const [{ decodeMap }, { readExr }] = await Promise.all([import('./decode-map.ts'), import('./read-exr.ts')])
    return (request): Promise<DecodedMap> => decodeMap(request, readExr)
  },
})

/** Decodes off the main thread. Bytes that are the caller's own are copied there, and downloaded ones are moved. */
export function decodeInBackground(request: MapRequest): Promise<DecodedMap> {
  const job = request.files.some(({ bytes }) => formatOf(bytes) === 'exr') ? withExr : withoutExr
  const files = request.files.map((file) => (file.url ? file : { ...file, bytes: file.bytes.slice() }))
  return job(
    { ...request, files },
    files.map(({ bytes }) => bytes.buffer),
  )
}
