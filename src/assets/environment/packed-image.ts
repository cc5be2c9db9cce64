import type { Rows } from './rows.ts'

/** Radiance in WebGL2's RGB9_E5 format, top row first: four bytes a pixel, and every device can filter it. */
export interface PackedImage {
  readonly width: number
  readonly height: number
  readonly texels: Uint32Array
  /** Radiance is a texel's value times this power of two. */
  readonly scale: number
}

/** The brightest texel's value at most. It leaves a half float the room to add four of them, as making mipmaps does. */
const PEAK_TEXEL = 2 ** 13

/** What one unit of the mantissa is worth, by exponent. */
const UNITS = /* @__PURE__ */ Float64Array.from({ length: 32 }, (_, exponent) => 2 ** (exponent - 24))

/** Radiance above `ceiling` is cut off, so that it does not cost the dark parts their precision. */
export function pack(rows: Rows, ceiling = Infinity): PackedImage {
  const { width, height } = rows
  const line = new Float32Array(width * 3)
  let peak = 1e-20
  for (let y = 0; y < height; y++) {
    rows.read(y, line)
    for (let i = 0; i < line.length; i++) if (line[i] > peak) peak = line[i]
  }
  const scale = 2 ** Math.ceil(Math.log2(Math.min(peak, ceiling) / PEAK_TEXEL))

  const toTexel = 1 / scale
  const texels = new Uint32Array(width * height)
  const float = new Float32Array(1)
  const bits = new Uint32Array(float.buffer)
  for (let y = 0; y < height; y++) {
    rows.read(y, line)
    for (let x = 0; x < width; x++) {
      const r = Math.min(line[x * 3] * toTexel, PEAK_TEXEL)
      const g = Math.min(line[x * 3 + 1] * toTexel, PEAK_TEXEL)
      const b = Math.min(line[x * 3 + 2] * toTexel, PEAK_TEXEL)
      // The margin takes a mantissa that would round up to 512 to the next exponent.
      float[0] = Math.max(r, g, b) * 1.001
      const exponent = Math.max(0, (bits[0] >>> 23) - 111)
      const steps = 1 / UNITS[exponent]
      texels[y * width + x] =
        (r * steps + 0.5) | ((g * steps + 0.5) << 9) | ((b * steps + 0.5) << 18) | (exponent << 27)
    }
  }
  return { width, height, texels, scale }
}

export function unpacked({ width, height, texels, scale }: PackedImage): Rows {
  return {
    width,
    height,
    read(y, out): void {
      for (let x = 0; x < width; x++) {
        const texel = texels[y * width + x]
        const unit = UNITS[texel >>> 27] * scale
        for (let c = 0; c < 3; c++) out[x * 3 + c] = ((texel >>> (9 * c)) & 511) * unit
      }
    },
  }
}
