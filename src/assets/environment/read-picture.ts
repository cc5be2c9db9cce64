import { messageOf } from '../../base/describe.ts'
import { fileError } from '../read-source.ts'
import { checkImageSize } from '../texture.ts'
import type { Rows } from './rows.ts'

/** Reads any image that the browser can decode, as sRGB. White becomes a radiance of 1. */
export async function readPicture(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<Rows> {
  const declared = declaredSize(bytes)
  if (declared) checkImageSize(name, ...declared)
  let bitmap: ImageBitmap
  try {
    bitmap = await createImageBitmap(new Blob([bytes]))
  } catch (error) {
    const problem = `this is not a Radiance .hdr, an OpenEXR file or an image that can be decoded here (${messageOf(error)}).`
    throw fileError(name, problem, error)
  }
  const { width, height } = bitmap
  try {
    checkImageSize(name, width, height)
    const data = pixelsOf(bitmap)
    const linear = Float32Array.from({ length: 256 }, (_, level) =>
      level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4,
    )
    return {
      width,
      height,
      read(y, out): void {
        for (let x = 0; x < width; x++)
          for (let c = 0; c < 3; c++) out[x * 3 + c] = linear[data[(y * width + x) * 4 + c]]
      },
    }
  } finally {
    bitmap.close()
  }
}

/** In strips, because Safari refuses a canvas of more than 4096² pixels. */
function pixelsOf(bitmap: ImageBitmap): Uint8Array {
  const { width, height } = bitmap
  const strip = Math.min(height, 1024)
  const context = new OffscreenCanvas(width, strip).getContext('2d', { willReadFrequently: true })
  if (!context) throw new Error('The browser gave no 2D canvas to decode an image with.')
  const data = new Uint8Array(width * height * 4)
  for (let top = 0; top < height; top += strip) {
    context.clearRect(0, 0, width, strip)
    context.drawImage(bitmap, 0, -top)
    data.set(context.getImageData(0, 0, width, Math.min(strip, height - top)).data, top * width * 4)
  }
  return data
}

/** The size in a PNG's or a JPEG's header, which can be refused before the browser allocates for it. */
export function declaredSize(bytes: Uint8Array): [width: number, height: number] | undefined {
  if (bytes.length < 24) return undefined
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  if (view.getUint32(0) === 0x89504e47) return [view.getUint32(16), view.getUint32(20)]
  if (view.getUint16(0) !== 0xffd8) return undefined
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === 0xff; at += 2 + view.getUint16(at + 2)) {
    const startsFrame = bytes[at + 1] >= 0xc0 && bytes[at + 1] <= 0xc2
    if (startsFrame) return [view.getUint16(at + 7), view.getUint16(at + 5)]
  }
  return undefined
}
