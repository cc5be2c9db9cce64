/** The rows of a 3D table of `map`, with red changing fastest. */
export function cubeRows(size, map = (rgb) => rgb) {
  return Array.from({ length: size ** 3 }, (_, i) =>
    map([i % size, Math.floor(i / size) % size, Math.floor(i / size ** 2)].map((step) => step / (size - 1))),
  )
}

export const cubeText = (header, rows) => [...header, ...rows.map((row) => row.join(' '))].join('\n')
export const bytesOf = (text) => new TextEncoder().encode(text)

export function seeded(seed) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32
}
