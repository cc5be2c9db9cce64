import { messageOf } from '../../base/describe.ts'
import { pixelsOf } from '../pixels-of.ts'
import { fileError } from '../read-source.ts'
import { checkImageSize, type Pixels } from '../texture.ts'
import { findGainMap, type GainMap } from './gain-map.ts'
import type { Rows } from './rows.ts'

type Bytes = Uint8Array<ArrayBuffer>

/** Reads any image that the browser can decode, as sRGB. White becomes a radiance of 1, unless a gain map raises it. */
export async function readPicture(name: string, bytes: Bytes, warn: (problem: string) => void): Promise<Rows> {
  const { width, height, data } = await decode(name, bytes, 'default')
  const linear = Float32Array.from({ length: 256 }, (_, level) =>
    level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4,
  )
  const rows: Rows = {
    width,
    height,
    read(y, out): void {
      for (let x = 0; x < width; x++) for (let c = 0; c < 3; c++) out[x * 3 + c] = linear[data[(y * width + x) * 4 + c]]
    },
  }
  const gainMap = findGainMap(bytes)
  if (gainMap && gainMap !== 'unusable') return brightened(rows, gainMap, await decode(name, gainMap.bytes, 'none'))
  const advice = 'so nothing in it is brighter than white. Save it as .hdr, OpenEXR or Ultra HDR.'
  if (gainMap) warn(`its gain map is missing, cut off or of a kind that is not supported, ${advice}`)
  else if (isPqOrHlg(bytes)) warn(`the browser tone-maps PQ and HLG images as it decodes them, ${advice}`)
  return rows
}

/** The picture with its whole gain. The map is often smaller than the picture, and is interpolated. */
function brightened(base: Rows, { min, max, gamma, baseOffset, hdrOffset }: GainMap, map: Pixels): Rows {
  const STEPS = 16
  const gains = [0, 1, 2].map((c) =>
    Float32Array.from({ length: 255 * STEPS + 1 }, (_, i) => {
      const share = (i / (255 * STEPS)) ** (1 / gamma[c])
      return 2 ** Math.min(min[c] + (max[c] - min[c]) * share, 100)
    }),
  )
  const place = (at: number, from: number, to: number): number =>
    Math.min(Math.max(((at + 0.5) * to) / from - 0.5, 0), to - 1)
  return {
    ...base,
    read(y, out): void {
      base.read(y, out)
      const v = place(y, base.height, map.height)
      const [above, below, down] = [Math.floor(v) * map.width * 4, Math.ceil(v) * map.width * 4, v % 1]
      for (let x = 0; x < base.width; x++) {
        const u = place(x, base.width, map.width)
        const across = u - Math.floor(u)
        for (let c = 0, left = Math.floor(u) * 4, right = Math.ceil(u) * 4; c < 3; c++, left++, right++) {
          const upper = map.data[above + left] * (1 - across) + map.data[above + right] * across
          const lower = map.data[below + left] * (1 - across) + map.data[below + right] * across
          const gain = gains[c][Math.round((upper + (lower - upper) * down) * STEPS)]
          out[x * 3 + c] = Math.max((out[x * 3 + c] + baseOffset[c]) * gain - hdrOffset[c], 0)
        }
      }
    },
  }
}

async function decode(name: string, bytes: Bytes, colorSpaceConversion: ColorSpaceConversion): Promise<Pixels> {
  const declared = declaredSize(bytes)
  if (declared) checkImageSize(name, ...declared)
  let bitmap: ImageBitmap
  try {
    bitmap = await createImageBitmap(new Blob([bytes]), { colorSpaceConversion })
  } catch (error) {
    const problem = `this is not a Radiance .hdr, an OpenEXR file or an image that can be decoded here (${messageOf(error)}).`
    throw fileError(name, problem, error)
  }
  try {
    checkImageSize(name, bitmap.width, bitmap.height)
    return pixelsOf(bitmap)
  } finally {
    bitmap.close()
  }
}

/** Whether an AVIF's or a PNG's header gives one of the two HDR transfer functions, 16 and 18. */
function isPqOrHlg(bytes: Bytes): boolean {
  const opening = String.fromCharCode(...bytes.subarray(0, 2048))
  const [avif, png] = [opening.indexOf('colrnclx'), opening.indexOf('cICP')]
  return [16, 18].includes(avif >= 0 ? bytes[avif + 11] : png >= 0 ? bytes[png + 5] : 0)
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
