import { describe } from '../../base/describe.ts'
import { fileError } from '../read-source.ts'
import { checkImageSize } from '../texture.ts'
import type { Rows } from './rows.ts'

const HEADER_BYTES = 65_536

/** Linear sRGB from CIE XYZ, by rows. */
const RGB_FROM_XYZ = [3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.204, 1.057]

/** What one unit of the mantissa is worth, by exponent. The largest are held back from overflowing a float. */
const UNITS = /* @__PURE__ */ Float64Array.from(
  { length: 256 },
  (_, exponent) => exponent && 2 ** (Math.min(exponent, 250) - 136),
)

/**
 * Reads a Radiance picture: RGBE or XYZE, in any of the eight orientations, with flat rows or either kind of run-length
 * coding. `EXPOSURE`, `GAMMA` and `PRIMARIES` are passed over, as image editors and other engines do.
 */
export function readHdr(name: string, bytes: Uint8Array): Rows {
  // This decoding has one character for each byte, so a position in the text is one in the file.
  const text = new TextDecoder('latin1').decode(bytes.slice(0, HEADER_BYTES))
  const size = /^([-+])([XY]) +(\d+) +([-+])(?!\2)[XY] +(\d+) *\r?\n/m.exec(text)
  if (!size) throw fileError(name, "the Radiance header has no size line, such as '-Y 512 +X 1024'.")
  const format = /^FORMAT=(.*)/m.exec(text.slice(0, size.index))?.[1].trim() ?? '32-bit_rle_rgbe'
  const xyz = format === '32-bit_rle_xyze'
  if (!xyz && format !== '32-bit_rle_rgbe') {
    throw fileError(name, `the Radiance format must be RGBE or XYZE (got ${describe(format)}).`)
  }

  const [line, majorSign, majorAxis, majorCount, minorSign, minorCount] = size
  const [count, length] = [Number(majorCount), Number(minorCount)]
  const byRows = majorAxis === 'Y'
  const [width, height] = byRows ? [length, count] : [count, length]
  checkImageSize(name, width, height)
  const pixels = readScanlines(name, bytes.subarray(size.index + line.length), count, length)

  const upwards = (byRows ? majorSign : minorSign) === '+'
  const leftwards = (byRows ? minorSign : majorSign) === '-'
  const [strideX, strideY] = byRows ? [4, length * 4] : [length * 4, 4]
  return {
    width,
    height,
    read(y, out): void {
      let at = (upwards ? height - 1 - y : y) * strideY + (leftwards ? (width - 1) * strideX : 0)
      for (let x = 0; x < width * 3; x += 3, at += leftwards ? -strideX : strideX) {
        const unit = UNITS[pixels[at + 3]]
        for (let c = 0; c < 3; c++) out[x + c] = (xyz ? channelOfXyz(pixels, at, c) : pixels[at + c]) * unit
      }
    },
  }
}

function channelOfXyz(pixels: Uint8Array, at: number, channel: number): number {
  let sum = 0
  for (let i = 0; i < 3; i++) sum += RGB_FROM_XYZ[channel * 3 + i] * pixels[at + i]
  return Math.max(sum, 0)
}

/** `count` scanlines of `length` pixels, four bytes to a pixel. */
function readScanlines(name: string, bytes: Uint8Array, count: number, length: number): Uint8Array {
  const cutShort = (): Error => fileError(name, 'the file ends before its last row. Was the download cut short?')
  const corrupt = (row: number): Error => fileError(name, `the run-length coding of row ${row} is corrupt.`)
  // No coding in use packs more than 255 pixels into four bytes.
  if (bytes.length < count * Math.ceil(length / 255) * 4) throw cutShort()
  const pixels = new Uint8Array(count * length * 4)
  let from = 0

  const readPlanes = (row: number, start: number, end: number): void => {
    if (bytes[from + 2] * 256 + bytes[from + 3] !== length) throw corrupt(row)
    from += 4
    for (let plane = 0; plane < 4; plane++) {
      for (let to = start + plane; to < end;) {
        const code = bytes[from++]
        const repeats = code > 128
        const run = repeats ? code - 128 : code
        if (from + (repeats ? 1 : run) > bytes.length || code === undefined) throw cutShort()
        if (run === 0 || to + (run - 1) * 4 >= end) throw corrupt(row)
        for (let i = 0; i < run; i++, to += 4) pixels[to] = bytes[repeats ? from : from + i]
        from += repeats ? 1 : run
      }
    }
  }

  // In the older coding, the pixel (1, 1, 1, n) repeats the one before it n times, or 256 n times after another such.
  const readFlat = (row: number, start: number, end: number): void => {
    for (let to = start, factor = 1; to < end; from += 4) {
      if (from + 4 > bytes.length) throw cutShort()
      if (to > 0 && bytes[from] === 1 && bytes[from + 1] === 1 && bytes[from + 2] === 1) {
        const stop = to + bytes[from + 3] * factor * 4
        if (!(stop <= end)) throw corrupt(row)
        for (; to < stop; to++) pixels[to] = pixels[to - 4]
        factor *= 256
      } else {
        for (let c = 0; c < 4; c++) pixels[to++] = bytes[from + c]
        factor = 1
      }
    }
  }

  for (let row = 0; row < count; row++) {
    const inPlanes = length >= 8 && bytes[from] === 2 && bytes[from + 1] === 2 && bytes[from + 2] < 128
    ;(inPlanes ? readPlanes : readFlat)(row, row * length * 4, (row + 1) * length * 4)
  }
  return pixels
}
