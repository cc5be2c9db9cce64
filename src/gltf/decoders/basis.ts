// @ts-expect-error The transcoder has no types.
import createTranscoder from 'basis-universal/basis_transcoder.js'
import type { BlockFormat, TranscodableImage } from '../../assets/texture.ts'
import { blockFormatsOf } from '../../gpu/capabilities.ts'
import { bytesOfDataUri } from '../data-uri.ts'

/** The part of Basis Universal's interface that is used. */
interface Transcoder {
  initializeBasis(): void
  KTX2File: new (bytes: Uint8Array) => Ktx2File
}

interface Ktx2File {
  isValid(): boolean
  isETC1S(): boolean
  isHDR(): boolean
  getHasAlpha(): boolean
  getWidth(): number
  getHeight(): number
  getLevels(): number
  startTranscoding(): boolean
  getImageTranscodedSizeInBytes(level: number, layer: number, face: number, format: number): number
  transcodeImage(
    into: Uint8Array,
    level: number,
    layer: number,
    face: number,
    format: number,
    alphaAsGreen: number,
    firstChannel: number,
    secondChannel: number,
  ): boolean
  close(): void
  delete(): void
}

/** The transcoder's numbers for the formats. */
const FORMATS = { etc2: 1, bc3: 3, bc7: 6, astc: 10, rgba8: 13 }

/**
 * Best first. ETC1S is a subset of ETC2 and UASTC of ASTC, yet BC7 leads: a desktop driver that offers all three may
 * be unpacking those two on the CPU, which takes seconds and saves no memory.
 */
const FOR_ETC1S: BlockFormat[] = ['bc7', 'etc2', 'astc', 'bc3']
const FOR_UASTC: BlockFormat[] = ['bc7', 'astc', 'etc2', 'bc3']

export type Levels = ReturnType<TranscodableImage['transcode']>

export interface Ktx2Request {
  wasm: string
  bytes: Uint8Array
  /** Asks for RGBA bytes, whatever the device offers. */
  plain: boolean
}

/** What is known of a KTX2 image before it is drawn. */
export interface Ktx2Image {
  width: number
  height: number
  hasAlpha: boolean
  /** Its levels in the best format that this machine offers, or null where that could not be asked. */
  ready: Levels | null
}

let started: Promise<Transcoder> | undefined
let deviceFormats: BlockFormat[] | null | undefined

/** `wasm` is the transcoder's WebAssembly as a data URI. It is passed in so that the package holds it once for both threads. */
function start(wasm: string): Promise<Transcoder> {
  const create = createTranscoder as (options: object) => Promise<Transcoder>
  return (started ??= create({ wasmBinary: bytesOfDataUri(wasm) }))
}

/** Checks a file, and transcodes it for this machine's GPU, so that its first frame need not. */
export async function transcodeAhead({ wasm, bytes, plain }: Ktx2Request): Promise<Ktx2Image> {
  const supported = plain ? [] : deviceFormats === undefined ? (deviceFormats = askDevice()) : deviceFormats
  return using(await start(wasm), bytes, (file) => ({
    width: file.getWidth(),
    height: file.getHeight(),
    hasAlpha: file.getHasAlpha(),
    ready: supported && transcode(file, supported),
  }))
}

/** A function that transcodes at once, for a device that turns out to offer other formats. */
export async function transcoderHere(wasm: string): Promise<(bytes: Uint8Array, to: readonly BlockFormat[]) => Levels> {
  const transcoder = await start(wasm)
  return (bytes, supported) => using(transcoder, bytes, (file) => transcode(file, supported))
}

/** A model belongs to no renderer, so a context is made just to ask it. */
function askDevice(): BlockFormat[] | null {
  const gl = typeof OffscreenCanvas === 'function' ? new OffscreenCanvas(1, 1).getContext('webgl2') : null
  const formats = gl && blockFormatsOf(gl)
  gl?.getExtension('WEBGL_lose_context')?.loseContext()
  return formats
}

function using<T>(transcoder: Transcoder, bytes: Uint8Array, use: (file: Ktx2File) => T): T {
  // This builds tables the first time only. It is left until now, since the main thread seldom needs them.
  transcoder.initializeBasis()
  const file = new transcoder.KTX2File(bytes)
  try {
    if (!file.isValid() || file.isHDR() || !file.startTranscoding()) {
      throw new Error('it is cut off or damaged, or holds neither ETC1S nor UASTC data.')
    }
    return use(file)
  } finally {
    file.close()
    file.delete()
  }
}

function transcode(file: Ktx2File, supported: readonly BlockFormat[]): Levels {
  // WebGL takes only whole blocks for the BC formats.
  const wholeBlocks = file.getWidth() % 4 === 0 && file.getHeight() % 4 === 0
  const choices = wholeBlocks ? (file.isETC1S() ? FOR_ETC1S : FOR_UASTC) : []
  const format = choices.find((choice) => supported.includes(choice)) ?? 'rgba8'
  const levels = Array.from({ length: file.getLevels() }, (_, level) => {
    const data = new Uint8Array(file.getImageTranscodedSizeInBytes(level, 0, 0, FORMATS[format]))
    if (file.transcodeImage(data, level, 0, 0, FORMATS[format], 0, -1, -1)) return data
    throw new Error(`Level ${level} of a KTX2 image is damaged, and could not be transcoded.`)
  })
  return { format, levels }
}
