import type { ExrChannel } from 'hdrify/dist/exr/exrTypes.js'

/** A rectangle of pixels. `x` and `y` may be negative. */
export interface Window {
  x: number
  y: number
  width: number
  height: number
}

/** One image of an OpenEXR file. Most files hold one. */
export interface Part {
  name: string
  channels: ExrChannel[]
  compression: number
  /** The pixels that are stored, and the frame of the picture. Either may reach beyond the other. */
  dataWindow: Window
  displayWindow: Window
  tileSize: [width: number, height: number] | null
  deep: boolean
  cubeFaces: boolean
  /** The x and y of red, green, blue and white. */
  chromaticities: number[] | null
  /** Where the offsets of its chunks begin. */
  table: number
}

const TILED = 0x200
const DEEP = 0x800
const MULTIPART = 0x1000

export interface Headers {
  parts: Part[]
  /** Where the chunks of a multi-part file begin. Each opens with its part's index. Null in a single-part file. */
  sharedChunks: number | null
}

export function readHeaders(bytes: Uint8Array, view: DataView): Headers {
  const flags = view.getUint32(4, true)
  let at = 8
  const text = (): string => {
    const end = bytes.indexOf(0, at)
    if (end < 0) throw new RangeError()
    return new TextDecoder().decode(bytes.slice(at, (at = end + 1) - 1))
  }
  const int = (from: number, index = 0): number => view.getInt32(from + 4 * index, true)

  const headers: Map<string, [from: number, end: number]>[] = []
  do {
    const attributes = new Map<string, [number, number]>()
    for (let name = text(); name; name = text()) {
      text()
      attributes.set(name, [at + 4, (at += 4 + view.getUint32(at, true))])
    }
    headers.push(attributes)
  } while (flags & MULTIPART && view.getUint8(at) !== 0)
  let table = flags & MULTIPART ? at + 1 : at

  const parts = headers.map((attributes): Part => {
    const optional = <T>(name: string, read: (from: number, end: number) => T): T | null => {
      const span = attributes.get(name)
      return span ? read(...span) : null
    }
    const required = <T>(name: string, read: (from: number) => T): T => {
      if (!attributes.has(name)) throw new Error(`its header has no ${name}`)
      return optional(name, read) as T
    }
    const string = (from: number, end: number): string => new TextDecoder().decode(bytes.slice(from, end))
    const window = (from: number): Window => {
      const [x, y, right, bottom] = [0, 1, 2, 3].map((i) => int(from, i))
      return { x, y, width: right - x + 1, height: bottom - y + 1 }
    }
    const part: Part = {
      name: optional('name', string) ?? '',
      channels: required('channels', (from) => {
        const channels: ExrChannel[] = []
        at = from
        for (let name = text(); name; at += 16, name = text()) {
          const [pixelType, , xSampling, ySampling] = [0, 1, 2, 3].map((i) => int(at, i))
          channels.push({ name, pixelType, pLinear: bytes[at + 4], reserved: 0, xSampling, ySampling })
        }
        return channels
      }),
      compression: required('compression', (from) => bytes[from]),
      dataWindow: required('dataWindow', window),
      displayWindow: required('displayWindow', window),
      tileSize: isTiled(flags, optional('type', string))
        ? required('tiles', (from) => [int(from), int(from, 1)])
        : null,
      deep: optional('type', string)?.startsWith('deep') ?? (flags & DEEP) !== 0,
      cubeFaces: optional('envmap', (from) => bytes[from]) === 1,
      chromaticities: optional('chromaticities', (from) =>
        Array.from({ length: 8 }, (_, i) => view.getFloat32(from + 4 * i, true)),
      ),
      table,
    }
    if (flags & MULTIPART) table += 8 * required('chunkCount', (from) => int(from))
    return part
  })
  return { parts, sharedChunks: flags & MULTIPART ? table : null }
}

/**
 * Finds where each of a part's `count` chunks starts, by its index or its coordinates. Some writers leave the table
 * empty, OpenEXR's own `exrmultipart` among them, and the chunks must then be walked.
 */
export function chunkFinder(
  view: DataView,
  { parts, sharedChunks }: Headers,
  part: Part,
  count: number,
): (index: number, place: number[]) => number {
  const prefix = sharedChunks === null ? 0 : 4
  const listed = (index: number): number => Number(view.getBigUint64(part.table + 8 * index, true))
  if (listed(count - 1) !== 0) return (index) => listed(index) + prefix
  const found = new Map<string, number>()
  for (let at = sharedChunks ?? part.table + 8 * count; at < view.byteLength;) {
    const owner = prefix ? parts[view.getInt32(at, true)] : part
    if (!owner || owner.deep) break
    const start = at + prefix
    const place = Array.from({ length: owner.tileSize ? 4 : 1 }, (_, i) => view.getInt32(start + 4 * i, true))
    if (owner === part) found.set(place.join(), start)
    at = start + 4 * place.length + 4 + view.getUint32(start + 4 * place.length, true)
  }
  return (_, place) => found.get(place.join()) ?? view.byteLength
}

function isTiled(flags: number, type: string | null): boolean {
  return flags & MULTIPART ? type === 'tiledimage' : (flags & TILED) !== 0
}
