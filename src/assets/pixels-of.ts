import type { Pixels } from './texture.ts'

/** A decoded image's bytes. They are read in strips, because Safari refuses a canvas of more than 4096² pixels. */
export function pixelsOf(bitmap: ImageBitmap): Pixels {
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
  return { width, height, data }
}
