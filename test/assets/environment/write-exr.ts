const text = (string) => [...new TextEncoder().encode(`${string}\0`)]
const ints = (...values) => [...new Uint8Array(Int32Array.from(values).buffer)]
export const floats = (...values) => [...new Uint8Array(Float32Array.from(values).buffer)]
const count = (length) => [...Array(length).keys()]
const box = ([x, y, width, height]) => ints(x, y, x + width - 1, y + height - 1)

/**
 * An uncompressed OpenEXR file. `channels` maps each name to a function of x and y, a window is
 * `[x, y, width, height]`, and `more` maps the names of further attributes to their type and bytes.
 */
export function writeExr({ channels, data, display = data, tile = null, bottomFirst = false, more = {} }) {
  const names = Object.keys(channels).sort()
  const attributes = {
    channels: ['chlist', [...names.flatMap((name) => [...text(name), ...ints(2, 0, 1, 1)]), 0]],
    compression: ['compression', [0]],
    dataWindow: ['box2i', box(data)],
    displayWindow: ['box2i', box(display)],
    lineOrder: ['lineOrder', [Number(bottomFirst)]],
    pixelAspectRatio: ['float', floats(1)],
    screenWindowCenter: ['v2f', floats(0, 0)],
    screenWindowWidth: ['float', floats(1)],
    ...(tile && { tiles: ['tiledesc', [...ints(...tile), 0]] }),
    ...more,
  }
  const entry = ([name, [type, value]]) => [...text(name), ...text(type), ...ints(value.length), ...value]
  const head = [...ints(20000630, tile ? 0x202 : 2), ...Object.entries(attributes).flatMap(entry), 0]

  const [left, top, width, height] = data
  const [across, down] = tile ?? [width, 1]
  const chunks = count(Math.ceil(height / down)).flatMap((row) =>
    count(Math.ceil(width / across)).map((column) => {
      const xs = count(Math.min(across, width - column * across)).map((x) => left + column * across + x)
      const ys = count(Math.min(down, height - row * down)).map((y) => top + row * down + y)
      const samples = ys.flatMap((y) => names.flatMap((name) => floats(...xs.map((x) => channels[name](x, y)))))
      return [...ints(...(tile ? [column, row, 0, 0] : ys), samples.length), ...samples]
    }),
  )
  const stored = bottomFirst ? chunks.toReversed() : chunks
  const offsetOf = (chunk) => head.length + 8 * chunks.length + stored.slice(0, stored.indexOf(chunk)).flat().length
  return Uint8Array.from([...head, ...chunks.flatMap((chunk) => ints(offsetOf(chunk), 0)), ...stored.flat()])
}
