// hdrify's own reader takes only plain scanline files, and its entry would bring a JPEG codec and writers along.
import { decompressB44 } from 'hdrify/dist/exr/decompressB44.js'
import { decompressDwa } from 'hdrify/dist/exr/decompressDwa.js'
import { decompressPiz } from 'hdrify/dist/exr/decompressPiz.js'
import { decompressPxr24 } from 'hdrify/dist/exr/decompressPxr24.js'
import { decompressRleBlock } from 'hdrify/dist/exr/decompressRle.js'
import { decompressZip } from 'hdrify/dist/exr/decompressZip.js'
import { getHalfToFloatLut } from 'hdrify/dist/exr/halfFloat.js'
import { messageOf } from '../../base/describe.ts'
import { fileError } from '../read-source.ts'
import { checkImageSize } from '../texture.ts'
import { chunkFinder, readHeaders, type Headers, type Part } from './exr/header.ts'
import { chooseLayer, type Layer } from './exr/layers.ts'
import { convertToSrgb } from './exr/primaries.ts'
import { floatRows, type Rows } from './rows.ts'

type Codec = typeof decompressB44

const [UINT, HALF, FLOAT] = [0, 1, 2]

/** By the header's number: the rows in a chunk of a scanline file, and the codec. */
const COMPRESSIONS: [rows: number, codec: Codec][] = [
  [1, (data): Uint8Array => data],
  [1, (data, width, channels, _, rows): Uint8Array => decompressRleBlock(data, width * rows * bytesOf(channels))],
  [1, decompressZip],
  [16, decompressZip],
  [32, decompressPiz],
  [16, decompressPxr24],
  [32, decompressB44],
  [32, decompressB44],
  [32, decompressDwa],
  [256, decompressDwa],
]

/** Reads an OpenEXR image in linear sRGB: scanlines or tiles, in one part or many. `layer` may be empty. */
export function readExr(name: string, bytes: Uint8Array, layer: string): Rows {
  const attempt = <T>(step: () => T): T => {
    try {
      return step()
    } catch (error) {
      const problem = error instanceof RangeError ? 'it is cut off or damaged' : messageOf(error)
      throw fileError(name, `this OpenEXR file cannot be read (${problem}).`, error)
    }
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  const headers = attempt(() => readHeaders(bytes, view))
  const chosen = attempt(() => chooseLayer(headers.parts, layer))
  const { dataWindow, displayWindow, chromaticities } = chosen.part
  for (const { width, height } of [dataWindow, displayWindow]) checkImageSize(name, width, height)
  return attempt(() => {
    checkPart(chosen.part)
    const data = readChunks(bytes, view, chosen, headers)
    if (chromaticities) convertToSrgb(data, chromaticities)
    return floatRows(displayWindow.width, displayWindow.height, data)
  })
}

function checkPart({ compression, channels, cubeFaces, tileSize, dataWindow: a, displayWindow: b }: Part): void {
  if (!COMPRESSIONS[compression]) throw new Error(`its compression, number ${compression}, is not supported: use ZIP`)
  if (cubeFaces) throw new Error('it holds cube faces: save it as a latitude-longitude map, or as six files')
  if (channels.some((c) => c.xSampling !== 1 || c.ySampling !== 1)) throw new Error('it is subsampled: save it as RGB')
  if (channels.some((c) => ![UINT, HALF, FLOAT].includes(c.pixelType)) || tileSize?.some((side) => side < 1)) {
    throw new RangeError()
  }
  if (a.x >= b.x + b.width || b.x >= a.x + a.width || a.y >= b.y + b.height || b.y >= a.y + a.height) {
    throw new Error('all its pixels lie outside its display window')
  }
}

function bytesOf(channels: Part['channels']): number {
  return channels.reduce((sum, { pixelType }) => sum + (pixelType === HALF ? 2 : 4), 0)
}

/** The display window as RGB, black where nothing is stored. A mipmapped file lists its largest level first. */
function readChunks(bytes: Uint8Array, view: DataView, { part, rgb }: Layer, headers: Headers): Float32Array {
  const { dataWindow: stored, displayWindow: frame, channels, tileSize } = part
  const [scanlines, codec] = COMPRESSIONS[part.compression]
  const [chunkWidth, chunkHeight] = tileSize ?? [stored.width, scanlines]
  const [across, down] = [Math.ceil(stored.width / chunkWidth), Math.ceil(stored.height / chunkHeight)]
  const startOf = chunkFinder(view, headers, part, across * down)
  const pixelBytes = bytesOf(channels)
  const halves = getHalfToFloatLut()
  const data = new Float32Array(frame.width * frame.height * 3)

  for (let chunk = 0; chunk < across * down; chunk++) {
    const [column, row] = [chunk % across, Math.floor(chunk / across)]
    const [left, top] = [column * chunkWidth, row * chunkHeight]
    const [width, height] = [Math.min(chunkWidth, stored.width - left), Math.min(chunkHeight, stored.height - top)]
    const place = tileSize ? [column, row, 0, 0] : [stored.y + top]
    const start = startOf(chunk, place)
    if (place.some((value, i) => view.getInt32(start + 4 * i, true) !== value)) throw new RangeError()
    const from = start + 4 * place.length + 4
    const size = view.getUint32(from - 4, true)
    if (from + size > bytes.length) throw new RangeError()

    // A chunk that its codec would not have made smaller is stored as it is.
    const packed = bytes.subarray(from, from + size)
    const plain = size === width * height * pixelBytes ? packed : codec(packed, width, channels, size, height)
    if (plain.length < width * height * pixelBytes) throw new RangeError()
    const samples = new DataView(plain.buffer, plain.byteOffset, plain.length)
    const [shiftX, shiftY] = [stored.x + left - frame.x, stored.y + top - frame.y]
    const [first, end] = [Math.max(0, -shiftX), Math.min(width, frame.width - shiftX)]

    rgb.forEach((channel, c) => {
      const { pixelType } = channels[channel]
      const before = bytesOf(channels.slice(0, channel))
      for (let y = Math.max(0, -shiftY); y < Math.min(height, frame.height - shiftY); y++) {
        const line = width * (y * pixelBytes + before)
        for (let x = first, to = ((y + shiftY) * frame.width + shiftX + first) * 3 + c; x < end; x++, to += 3) {
          if (pixelType === HALF) data[to] = halves[samples.getUint16(line + 2 * x, true)]
          else
            data[to] =
              pixelType === FLOAT ? samples.getFloat32(line + 4 * x, true) : samples.getUint32(line + 4 * x, true)
        }
      }
    })
  }
  return data
}
