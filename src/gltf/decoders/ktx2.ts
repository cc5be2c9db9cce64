import wasm from 'basis-universal/basis_transcoder.wasm?url&inline'
import type { TranscodableImage } from '../../assets/texture.ts'
import { backgroundJob } from '../../base/worker.ts'
import { transcodeAhead, transcoderHere } from './basis.ts'

const inBackground = backgroundJob({
  worker: () => import('./basis.worker.ts?worker&inline'),
  local: () => Promise.resolve(transcodeAhead),
})

/** A KTX2 file as a texture's source, already transcoded in a worker. */
export async function openKtx2(bytes: Uint8Array): Promise<TranscodableImage & { hasAlpha: boolean }> {
  const copy = bytes.slice()
  const [{ ready, ...image }, transcode] = await Promise.all([
    inBackground({ wasm, bytes: copy }, [copy.buffer]),
    transcoderHere(wasm),
  ])
  return {
    ...image,
    transcode(supported) {
      const fits =
        ready &&
        (ready.format === 'rgba8'
          ? supported.length === 0 || image.width % 4 || image.height % 4
          : supported.includes(ready.format))
      return fits ? ready : transcode(bytes, supported)
    },
  }
}
