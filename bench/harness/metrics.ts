import type { Pixels } from 'relievo'

/** One entry per pixel. Only the pixels whose entry is not 0 are scored. */
export type Mask = ArrayLike<number>

/** The root of the mean squared difference between two lists of numbers. */
export function rmse(a: ArrayLike<number>, b: ArrayLike<number>, mask?: Mask): number {
  if (a.length !== b.length) throw new Error(`rmse: the lists differ in length (${a.length} and ${b.length}).`)
  const channels = mask ? a.length / mask.length : 1
  if (!Number.isInteger(channels)) throw new Error(`rmse: a mask of ${mask?.length} does not fit ${a.length} numbers.`)
  let [sum, count] = [0, 0]
  for (let i = 0; i < a.length; i++) {
    if (mask && !mask[Math.floor(i / channels)]) continue
    sum += (a[i] - b[i]) ** 2
    count++
  }
  return Math.sqrt(sum / count)
}

/** Peak signal-to-noise ratio over red, green and blue, in decibels. Equal pictures give Infinity. */
export function psnr(a: Pixels, b: Pixels, mask?: Mask): number {
  checkSizes('psnr', a, b)
  const rgb = ({ data }: Pixels): ArrayLike<number> => data.filter((_, i) => i % 4 !== 3)
  return 20 * Math.log10(255 / rmse(rgb(a), rgb(b), mask))
}

const WINDOW = Array.from({ length: 11 }, (_, i) => Math.exp(-((i - 5) ** 2) / (2 * 1.5 ** 2)))
const WINDOW_SUM = WINDOW.reduce((sum, weight) => sum + weight)

/** Mean structural similarity of the luma, with the usual 11 × 11 Gaussian window of σ = 1.5. Equal pictures give 1. */
export function ssim(a: Pixels, b: Pixels): number {
  checkSizes('ssim', a, b)
  const { width, height } = a
  if (Math.min(width, height) < WINDOW.length) throw new Error(`ssim: ${width} × ${height} is smaller than its window.`)
  const [x, y] = [luma(a), luma(b)]
  const product = (p: Float64Array, q: Float64Array): Float64Array => p.map((value, i) => value * q[i])
  const [mx, my, xx, yy, xy] = [x, y, product(x, x), product(y, y), product(x, y)].map((plane) =>
    blurAndTranspose(blurAndTranspose(plane, width), height),
  )
  const [c1, c2] = [(0.01 * 255) ** 2, (0.03 * 255) ** 2]
  let sum = 0
  for (let i = 0; i < mx.length; i++) {
    const [cross, squares] = [mx[i] * my[i], mx[i] ** 2 + my[i] ** 2]
    sum += ((2 * cross + c1) * (2 * (xy[i] - cross) + c2)) / ((squares + c1) * (xx[i] + yy[i] - squares + c2))
  }
  return sum / mx.length
}

function luma({ width, height, data }: Pixels): Float64Array {
  return new Float64Array(width * height).map(
    (_, i) => 0.299 * data[4 * i] + 0.587 * data[4 * i + 1] + 0.114 * data[4 * i + 2],
  )
}

/** Blurs each row where the whole window fits, and returns the rows as columns. */
function blurAndTranspose(plane: Float64Array, width: number): Float64Array {
  const rows = plane.length / width
  return new Float64Array((width - WINDOW.length + 1) * rows).map((_, i) => {
    const start = (i % rows) * width + Math.floor(i / rows)
    let sum = 0
    for (let k = 0; k < WINDOW.length; k++) sum += WINDOW[k] * plane[start + k]
    return sum / WINDOW_SUM
  })
}

function checkSizes(subject: string, a: Pixels, b: Pixels): void {
  if (a.width === b.width && a.height === b.height) return
  throw new Error(`${subject}: the pictures differ in size (${a.width} × ${a.height} and ${b.width} × ${b.height}).`)
}
