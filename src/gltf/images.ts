import { ImageUtils } from '@gltf-transform/core'
import { alphaModeOf, type StandardMaterial } from '../assets/material.ts'
import { checkImageSize, type TextureSource } from '../assets/texture.ts'
import { messageOf } from '../base/describe.ts'
import type { Ktx2Source } from './decoders/ktx2.ts'
import { fetchDecoder } from './decompress.ts'

type Bytes = Uint8Array<ArrayBuffer>

/** An image that some model still uses, with the file that it came from. */
interface Decoded {
  bytes: Bytes
  image: Promise<TextureSource>
}

/** A kit of 200 models often holds one palette 200 times. Sharing it saves the decoding, and a GPU copy of each. */
const known = new Map<string, WeakRef<Decoded>>()
const keptAlive = new WeakMap<TextureSource, Decoded>()
const forget = new FinalizationRegistry<string>((key) => known.get(key)?.deref() ?? known.delete(key))

/** The picture in an image file, or null where there is nothing to decode it with, as in Node. */
export async function decodeImage(label: string, bytes: Bytes): Promise<TextureSource | null> {
  const type = ImageUtils.getMimeType(bytes)
  if (!type) throw new Error(`${label} is not a PNG, JPEG, WebP, AVIF or KTX2 image.`)
  const size = sizeIn(bytes, type)
  if (!size) throw new Error(`${label} is cut off or damaged: its header gives no size.`)
  checkImageSize(label, ...size)
  if (type !== 'image/ktx2' && typeof createImageBitmap !== 'function') return null

  const key = keyOf(bytes)
  let decoded = known.get(key)?.deref()
  if (!decoded || !sameBytes(decoded.bytes, bytes)) {
    decoded = { bytes, image: decode(bytes, type) }
    known.set(key, new WeakRef(decoded))
    forget.register(decoded, key)
  }
  try {
    const image = await decoded.image
    keptAlive.set(image, decoded)
    return image
  } catch (error) {
    known.delete(key)
    throw new Error(`${label} could not be decoded: ${messageOf(error)}`, { cause: error })
  }
}

/** Readies the KTX2 images whose alpha shows, so that their first frame need not transcode them again. */
export async function prepareAlpha(materials: readonly StandardMaterial[]): Promise<void> {
  for (const material of materials) {
    const source = material.baseColorTexture?.source as Partial<Ktx2Source> | undefined
    if (source?.hasAlpha && alphaModeOf(material) !== 'opaque') await source.preparePlain?.()
  }
}

async function decode(bytes: Bytes, type: string): Promise<TextureSource> {
  if (type === 'image/ktx2') return (await fetchDecoder('KTX2', import('./decoders/ktx2.ts'))).openKtx2(bytes)
  try {
    // glTF's images hold data as often as colour, so the browser must hand over the numbers as they are.
    return await createImageBitmap(new Blob([bytes], { type }), {
      premultiplyAlpha: 'none',
      colorSpaceConversion: 'none',
    })
  } catch (error) {
    throw new Error('it is cut off or damaged.', { cause: error })
  }
}

function sizeIn(bytes: Bytes, type: string): [number, number] | null {
  try {
    return ImageUtils.getSize(bytes, type)
  } catch {
    return null
  }
}

function sameBytes(a: Bytes, b: Bytes): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false
  return true
}

/** The length, and a hash of some of the bytes. */
function keyOf(bytes: Bytes): string {
  let hash = 0
  for (let i = 0; i < bytes.length; i += 1 + (bytes.length >> 10)) hash = (Math.imul(hash, 31) + bytes[i]) | 0
  return `${bytes.length} ${hash}`
}
