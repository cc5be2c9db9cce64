import wasm from 'basis-universal/basis_transcoder.wasm?url&inline'
import type { TranscodableImage } from '../../assets/texture.ts'
import { backgroundJob } from '../../base/worker.ts'
import { transcodeAhead, transcoderHere, type Ktx2Image, type Levels } from './basis.ts'

const inBackground = backgroundJob({
  worker: () => import('./basis.worker.ts?worker&inline'),
  local: () => Promise.resolve(transcodeAhead),
})

export interface Ktx2Source extends TranscodableImage {
  /** Transcodes it to RGBA bytes too, for its next upload. Alpha that blends or cuts out is filtered in that form. */
  preparePlain(): Promise<void>
}

/** A KTX2 file as a texture's source, already transcoded in a worker. */
export async function openKtx2(bytes: Uint8Array): Promise<Ktx2Source> {
  const ahead = (plain: boolean): Promise<Ktx2Image> => {
    const copy = bytes.slice()
    return inBackground({ wasm, bytes: copy, plain }, [copy.buffer])
  }
  const [{ ready, ...image }, transcode] = await Promise.all([ahead(false), transcoderHere(wasm)])
  const wholeBlocks = image.width % 4 === 0 && image.height % 4 === 0
  let plain: Promise<void> | undefined
  let plainLevels: Levels | null = null
  return {
    ...image,
    async preparePlain(): Promise<void> {
      if (ready?.format !== 'rgba8') await (plain ??= ahead(true).then((made) => void (plainLevels = made.ready)))
    },
    transcode(supported): Levels {
      const compressed = wholeBlocks && supported.length > 0
      if (ready && (ready.format === 'rgba8' ? !compressed : supported.includes(ready.format))) return ready
      if (compressed || !plainLevels) return transcode(bytes, supported)
      // They take four times the memory, so they are not kept.
      const levels = plainLevels
      plainLevels = null
      return levels
    },
  }
}
