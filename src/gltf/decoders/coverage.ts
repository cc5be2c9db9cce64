import { pixelsOf } from '../../assets/pixels-of.ts'
import type { Pixels, TextureOptions } from '../../assets/texture.ts'

/** The triangles that show an image, each as three corners of u and v. */
export interface Chart extends Pick<TextureOptions, 'wrapU' | 'wrapV'> {
  corners: Float32Array
}

/** Below this an alpha was meant. Lossy formats and painting leave an opaque one a few levels short of 255. */
export const SOLID_ALPHA = 250

/** Per chart, whether every texel under it is opaque. */
export function solidCharts({ image, charts }: { image: ImageBitmap; charts: Chart[] }): boolean[] {
  const pixels = pixelsOf(image)
  let allSolid = true
  for (let i = 3; allSolid && i < pixels.data.length; i += 4) allSolid = pixels.data[i] >= SOLID_ALPHA
  return charts.map((chart) => allSolid || isSolidUnder(pixels, chart))
}

/** Visits the texels whose centres lie in a triangle, and the one at its middle, since it may be smaller than a texel. */
export function isSolidUnder({ width, height, data }: Pixels, { corners, wrapU, wrapV }: Chart): boolean {
  const solid = (x: number, y: number): boolean =>
    data[(wrapped(y, height, wrapV) * width + wrapped(x, width, wrapU)) * 4 + 3] >= SOLID_ALPHA
  // Triangles that repeat the image this often show all of it, and some of it is not solid.
  let visits = 8 * width * height + 8 * corners.length
  for (let i = 0; i < corners.length; i += 6) {
    const xs = [corners[i] * width, corners[i + 2] * width, corners[i + 4] * width]
    const ys = [corners[i + 1] * height, corners[i + 3] * height, corners[i + 5] * height]
    if (!solid(Math.floor((xs[0] + xs[1] + xs[2]) / 3), Math.floor((ys[0] + ys[1] + ys[2]) / 3))) return false
    for (let y = Math.round(Math.min(...ys)), bottom = Math.max(...ys); y + 0.5 < bottom; y++) {
      let [left, right] = [Infinity, -Infinity]
      for (let a = 0, b = 2; a < 3; b = a++) {
        if (ys[a] < y + 0.5 === ys[b] < y + 0.5) continue
        const x = xs[a] + ((y + 0.5 - ys[a]) / (ys[b] - ys[a])) * (xs[b] - xs[a])
        ;[left, right] = [Math.min(left, x), Math.max(right, x)]
      }
      if (!((visits -= 1 + Math.max(right - left, 0)) > 0)) return false
      for (let x = Math.round(left); x + 0.5 < right; x++) if (!solid(x, y)) return false
    }
  }
  return true
}

function wrapped(at: number, size: number, wrap: Chart['wrapU']): number {
  if (wrap === 'clamp') return Math.min(Math.max(at, 0), size - 1)
  const within = ((at % (2 * size)) + 2 * size) % (2 * size)
  return within < size ? within : wrap === 'mirror' ? 2 * size - 1 - within : within - size
}
