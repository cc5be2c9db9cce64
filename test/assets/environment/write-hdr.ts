export type Coding = 'flat' | 'planes' | 'repeats'

/** A Radiance file of RGBE pixels, given in the order in which they are stored. */
export function writeHdr(
  scanlines: number[][][],
  coding: Coding,
  header = '#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n',
  size = `-Y ${scanlines.length} +X ${scanlines[0].length}\n`,
) {
  const body = scanlines.flatMap((line) => {
    if (coding === 'planes' && line.length >= 8) {
      return [
        2,
        2,
        line.length >> 8,
        line.length & 255,
        ...[0, 1, 2, 3].flatMap((c) => runsOf(line.map((pixel) => pixel[c]))),
      ]
    }
    if (coding !== 'repeats') return line.flat()
    const bytes: number[] = []
    for (let i = 0, end = 0; i < line.length; i = end) {
      while (end < line.length && end - i < 256 && `${line[end]}` === `${line[i]}`) end++
      bytes.push(...line[i], ...(end - i > 1 ? [1, 1, 1, end - i - 1] : []))
    }
    return bytes
  })
  return new Uint8Array([...new TextEncoder().encode(header + size), ...body])
}

function runsOf(values: number[]): number[] {
  const bytes: number[] = []
  for (let i = 0; i < values.length;) {
    let run = 1
    while (run < 127 && values[i + run] === values[i]) run++
    const literal = values.slice(i, i + 128)
    bytes.push(...(run > 1 ? [128 + run, values[i]] : [literal.length, ...literal]))
    i += run > 1 ? run : literal.length
  }
  return bytes
}
