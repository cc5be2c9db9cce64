import fc from 'fast-check'
import { expect, test } from 'vitest'
import { readHdr } from '../../../src/assets/environment/read-hdr.ts'
import { floatsOf } from '../../../src/assets/environment/rows.ts'
import { writeHdr, type Coding } from './write-hdr.ts'

const byte = fc.integer({ min: 0, max: 255 })
// A valid pixel's largest mantissa is 128 or more.
const pixel = fc.oneof(
  fc.tuple(fc.integer({ min: 128, max: 255 }), byte, byte, fc.integer({ min: 90, max: 170 })),
  fc.constant([0, 0, 0, 0]),
  fc.constant([128, 64, 32, 129]),
)
const image = fc
  .integer({ min: 1, max: 150 })
  .chain((width) =>
    fc.array(fc.array(pixel, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 3 }),
  ) as fc.Arbitrary<number[][][]>
const coding = fc.constantFrom<Coding>('flat', 'planes', 'repeats')
const radianceOf = ([r, g, b, e]: number[]) => [r, g, b].map((mantissa) => (mantissa / 256) * 2 ** (e - 128))
const read = (bytes: Uint8Array) => Array.from(floatsOf(readHdr('a.hdr', bytes)))
const ramp = [0, 1].map((y) => Array.from({ length: 9 }, (_, x) => [128 + x, y, 7, 130]))

test('reads flat rows and both run-length codings exactly', () => {
  fc.assert(
    fc.property(
      image,
      coding,
      (lines, how) => void expect(read(writeHdr(lines, how))).toEqual(lines.flat().flatMap(radianceOf)),
    ),
    { seed: 1, numRuns: 60 },
  )
})

test.each([
  '#?RGBE\nFORMAT=32-bit_rle_rgbe\n\n',
  '#?RADIANCE\n# Made with é\nEXPOSURE=1.0\nGAMMA=2.2\nFORMAT=32-bit_rle_rgbe\n\n',
  '#?RADIANCE\n#?RADIANCE\nFORMAT=32-bit_rle_rgbe\nEXPOSURE=          0.0000000000000\nPRIMARIES=0 0 0 0 0 0 0 0\n\n',
  '#?RADIANCE\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n',
  '#?RADIANCE\npfilt -x /2 -y /2\n\n',
])('reads the header %j', (header) => {
  for (const how of ['flat', 'planes'] as const)
    expect(read(writeHdr(ramp, how, header))).toEqual(ramp.flat().flatMap(radianceOf))
})

test('turns all eight orientations upright', () => {
  for (const [signY, signX] of ['-+', '--', '++', '+-']) {
    const rows = (signY === '+' ? ramp.toReversed() : ramp).map((row) => (signX === '-' ? row.toReversed() : row))
    const columns = rows[0].map((_, x) => rows.map((row) => row[x]))
    expect(read(writeHdr(rows, 'planes', undefined, `${signY}Y 2 ${signX}X 9\n`))).toEqual(
      ramp.flat().flatMap(radianceOf),
    )
    expect(read(writeHdr(columns, 'flat', undefined, `${signX}X 9 ${signY}Y 2\n`))).toEqual(
      ramp.flat().flatMap(radianceOf),
    )
  }
})

test('turns XYZE into RGB', () => {
  const white = read(writeHdr([[[190, 200, 218, 128]]], 'flat', '#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n'))
  for (const channel of white) expect(channel).toBeCloseTo(200 / 256, 2)
})

test('names what is wrong with a file', () => {
  const good = writeHdr(ramp, 'planes')
  expect(() => read(good.slice(0, -3))).toThrow('a.hdr: the file ends before its last row')
  expect(() => read(good.slice(0, 20))).toThrow('a.hdr: the Radiance header has no size line')
  expect(() => read(writeHdr(ramp, 'planes', undefined, '-Y 2 +X 10\n'))).toThrow(
    'a.hdr: the run-length coding of row 0 is corrupt',
  )
  expect(() => read(writeHdr(ramp, 'flat', '#?RADIANCE\nFORMAT=ascii\n\n'))).toThrow(
    "must be RGBE or XYZE (got 'ascii')",
  )
  expect(() => read(writeHdr(ramp, 'flat', undefined, '-Y 99999 +X 99999\n'))).toThrow(
    'a.hdr: 99999 × 99999 is over the limit',
  )
  expect(() => read(writeHdr(ramp, 'flat', undefined, '-Y 8192 +X 16384\n'))).toThrow('ends before its last row')
  expect(() => read(writeHdr(ramp, 'flat', undefined, '-Y 0 +X 9\n'))).toThrow('a.hdr: the image has no usable size')
})

test('a damaged file gives finite radiance or an error with its name', () => {
  const outcomes = { read: 0, refused: 0 }
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(byte, fc.constantFrom(0, 1, 2, 128, 255))), { maxLength: 6 })
  fc.assert(
    fc.property(coding, edits, fc.option(fc.nat(140), { freq: 2 }), (how, changes, cut) => {
      const bytes = writeHdr([...ramp, Array.from({ length: 9 }, () => [200, 9, 9, 140])], how)
      for (const [at, value] of changes) bytes[at % bytes.length] = value
      let values: number[]
      try {
        values = read(bytes.slice(0, cut ?? undefined))
      } catch (error) {
        outcomes.refused++
        return (error as Error).message.startsWith('a.hdr: ')
      }
      outcomes.read++
      return values.every((value) => value >= 0 && value < Infinity)
    }),
    { seed: 2, numRuns: 3000 },
  )
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(300)
})
