/** An image of linear radiance that is read a row at a time, so that a large one never exists as floats. */
export interface Rows {
  readonly width: number
  readonly height: number
  /** Writes row `y`, counted from the top, as RGB. No value is negative or not finite. */
  read(y: number, out: Float32Array): void
}

/** Rows of `data`, which holds 3 or 4 numbers per pixel. Infinity is what a half float makes of a sun. */
export function floatRows(width: number, height: number, data: ArrayLike<number>): Rows {
  const channels = data.length / (width * height)
  return {
    width,
    height,
    read(y, out): void {
      for (let x = 0, from = y * width * channels; x < width; x++, from += channels) {
        for (let c = 0; c < 3; c++) {
          const value = data[from + c]
          out[x * 3 + c] = value === Infinity ? 65_504 : value > 0 ? Math.min(value, 1e38) : 0
        }
      }
    },
  }
}

/** Rows of RGB that is known to be clean. */
export function plainRows(width: number, height: number, data: Float32Array): Rows {
  return { width, height, read: (y, out) => out.set(data.subarray(y * width * 3, (y + 1) * width * 3)) }
}

/** The whole image, as RGB. */
export function floatsOf(rows: Rows): Float32Array {
  const stride = rows.width * 3
  const data = new Float32Array(stride * rows.height)
  for (let y = 0; y < rows.height; y++) rows.read(y, data.subarray(y * stride, (y + 1) * stride))
  return data
}

/** `rows` at another size. Each pixel is the mean of the area that it covers, so no light is lost or gained. */
export function resized(rows: Rows, width: number, height: number): Rows {
  if (rows.width === width && rows.height === height) return rows
  const line = new Float32Array(rows.width * 3)
  const mean = new Float32Array(rows.width * 3)
  const stepX = rows.width / width
  const stepY = rows.height / height
  return {
    width,
    height,
    read(y, out): void {
      mean.fill(0)
      for (let j = Math.floor(y * stepY); j < Math.min((y + 1) * stepY, rows.height); j++) {
        const share = overlap(j, y, stepY)
        rows.read(j, line)
        for (let i = 0; i < line.length; i++) mean[i] += line[i] * share
      }
      out.fill(0)
      for (let x = 0; x < width; x++) {
        for (let i = Math.floor(x * stepX); i < Math.min((x + 1) * stepX, rows.width); i++) {
          const share = overlap(i, x, stepX)
          for (let c = 0; c < 3; c++) out[x * 3 + c] += mean[i * 3 + c] * share
        }
      }
    },
  }
}

/** The share of new pixel `to`, which is `step` old pixels long, that old pixel `from` fills. */
function overlap(from: number, to: number, step: number): number {
  return Math.max(0, Math.min(from + 1, (to + 1) * step) - Math.max(from, to * step)) / step
}
