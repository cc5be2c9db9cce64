/** The second image of an Ultra HDR JPEG, and how it brightens the first. Each list is red, green and blue. */
export interface GainMap {
  bytes: Uint8Array<ArrayBuffer>
  /** The base-2 logarithm of the gain where the map is black, and where it is white. */
  min: number[]
  max: number[]
  gamma: number[]
  /** Added to the picture before the gain, and taken away after it. */
  baseOffset: number[]
  hdrOffset: number[]
}

type Bytes = Uint8Array<ArrayBuffer>

interface Jpeg {
  bytes: Bytes
  /** Its APP1 and APP2 segments, with one character for each byte. */
  notes: { text: string; data: Bytes }[]
}

const ISO_NAME = 'urn:iso:std:iso:ts:21496:-1\0'
const XMP_NAME = 'http://ns.adobe.com/hdr-gain-map/1.0/'
const ANY_KIND = /ns\.adobe\.com\/hdr-gain-map|ts:21496|hdrgainmap/i

/** A JPEG's gain map, described by ISO 21496-1 or by Adobe's XMP. 'unusable' if it speaks of one that cannot be had. */
export function findGainMap(bytes: Bytes): GainMap | 'unusable' | null {
  const images = imagesIn(bytes)
  for (const image of images.slice(1)) {
    const iso = image.notes.find(({ text }) => text.startsWith(ISO_NAME))
    const xmp = image.notes.find(({ text }) => text.includes(XMP_NAME))
    const found = (iso && fromIso(iso.data.subarray(ISO_NAME.length))) ?? (xmp && fromXmp(xmp.text))
    const sound = found && Object.values(found).flat().every(Number.isFinite) && found.gamma.every((g) => g > 0)
    if (sound) return { bytes: image.bytes, ...found }
  }
  return images.some(({ notes }) => notes.some(({ text }) => ANY_KIND.test(text))) ? 'unusable' : null
}

/** The JPEGs that follow one another in a file. A thumbnail lies within a segment, and so is passed over. */
function imagesIn(bytes: Bytes): Jpeg[] {
  const images: Jpeg[] = []
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return images
  let open: { start: number; notes: Jpeg['notes'] } | null = null
  for (let at = 0; at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    const marker = bytes[at + 1]
    if (!open) {
      if (marker === 0xd8 && bytes[at + 2] === 0xff) open = { start: at, notes: [] }
    } else if (marker === 0xd9) {
      images.push({ bytes: bytes.subarray(open.start, at + 2), notes: open.notes })
      open = null
    } else if (marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > 0xd8)) {
      const end = at + 2 + bytes[at + 2] * 256 + bytes[at + 3]
      if (!(end <= bytes.length)) break
      if (marker === 0xe1 || marker === 0xe2) {
        const data = bytes.slice(at + 4, end)
        open.notes.push({ data, text: new TextDecoder('latin1').decode(data) })
      }
      at = end - 1
    }
  }
  return images
}

function fromXmp(xmp: string): Omit<GainMap, 'bytes'> | null {
  if (/:BaseRenditionIsHDR\s*(=\s*["']|>)true/i.test(xmp)) return null
  // A value is an attribute, an element, or an element that lists one for each channel.
  const read = (name: string, fallback: number): number[] => {
    const match = new RegExp(`:${name}\\s*=\\s*["']([^"']*)|:${name}>(.*?)</\\w+:${name}>`, 's').exec(xmp)
    const numbers = match
      ? (match[1] ?? match[2])
          .replace(/<.*?>/gs, ' ')
          .trim()
          .split(/[\s,]+/)
          .map(parseFloat)
      : [fallback]
    return [0, 1, 2].map((c) => numbers[c] ?? numbers[0])
  }
  return {
    min: read('GainMapMin', 0),
    max: read('GainMapMax', NaN),
    gamma: read('Gamma', 1),
    baseOffset: read('OffsetSDR', 1 / 64),
    hdrOffset: read('OffsetHDR', 1 / 64),
  }
}

/** Two versions, flags, two headrooms, then five fractions for each channel. */
function fromIso(data: Bytes): Omit<GainMap, 'bytes'> | null {
  const [threeChannels, oneDenominator, backwards] = [0x80, 0x08, 0x04].map((bit) => (data[4] & bit) !== 0)
  const view = new DataView(data.buffer, data.byteOffset, data.length)
  const fraction = (index: number): number => {
    const [above, below] = oneDenominator ? [9 + 4 * index, 5] : [5 + 8 * index, 9 + 8 * index]
    return Math.max(above, below) + 4 > data.length ? NaN : view.getInt32(above) / view.getUint32(below)
  }
  if (data[0] || data[1] || backwards || !(fraction(0) <= fraction(1))) return null
  const [min, max, gamma, baseOffset, hdrOffset] = [2, 3, 4, 5, 6].map((first) =>
    [0, 1, 2].map((c) => fraction(first + (threeChannels ? 5 * c : 0))),
  )
  return { min, max, gamma, baseOffset, hdrOffset }
}
