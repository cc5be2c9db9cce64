import fc from 'fast-check'
import { box, createGeometry, cylinder, plane, sphere, torus, torusKnot } from 'relievo'
import { expect, test } from 'vitest'
import { placeTiles, shareAtlas } from '../../../systems/shadow/atlas-layout.ts'
import { StabilisedInterval } from '../../../systems/shadow/stabilised-interval.ts'
import { isClosed, isConvex } from '../../../systems/shadow/shape-traits.ts'
import { decodeSlope, encodeSlope } from '../../../systems/shadow/slope-code.ts'
import { triangleTable } from '../../../systems/shadow/triangle-table.ts'

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 200 })
const between = (min, max) => fc.double({ min, max, noNaN: true })

test.each([255, 65535])('a slope lies within the range of its code, of %d', (last) => {
  holds(between(-999, 999), (slope) => {
    const code = encodeSlope(slope, last)
    expect(decodeSlope(code - 0.5, last)).toBeLessThanOrEqual(slope + 1e-5)
    expect(decodeSlope(code + 0.5, last)).toBeGreaterThanOrEqual(slope - 1e-5)
  })
})

test('slope codes are finite, rising and symmetric', () => {
  const slopes = Array.from({ length: 256 }, (_, code) => decodeSlope(code))
  expect(slopes[128]).toBeCloseTo(Math.tan((Math.PI / 2) * Math.cbrt(1 / 255)), 9)
  slopes.forEach((slope, code) => {
    expect(slope).toBeCloseTo(-slopes[255 - code], 6)
    expect(slope).toBeGreaterThan(slopes[code - 1] ?? -1001)
  })
})

test('tiles fit the atlas without overlap, and no light is cut while a less important one is large', () => {
  const claim = fc.record({
    wanted: fc.integer({ min: 16, max: 4096 }),
    count: fc.constantFrom(1, 4, 6),
    importance: between(0, 10),
  })
  holds(fc.array(claim, { maxLength: 16 }), (claims) => {
    shareAtlas(claims, 2048)
    const tiles = claims.flatMap(({ count, granted }) => Array.from({ length: count }, () => ({ width: granted })))
    const [width, height] = placeTiles(tiles)
    expect(Math.max(width, height)).toBeLessThanOrEqual(2048)
    const overlap = (a, b) => a !== b && ['x', 'y'].every((k) => a[k] < b[k] + b.width && b[k] < a[k] + a.width)
    expect(tiles.some((a) => a.x + a.width > width || a.y + a.width > height || tiles.some((b) => overlap(a, b)))).toBe(
      false,
    )
    const cut = claims.filter(({ granted, wanted }) => granted < Math.min(wanted, 2048))
    expect(cut.some((a) => claims.some((b) => b.importance < a.importance && b.granted > 256))).toBe(false)
  })
})

test('a span always covers what is needed, and keeps its texels while that is within its stableExtent length', () => {
  holds(fc.array(fc.tuple(between(-1e5, 1e5), between(0, 10)), { minLength: 2 }), (needs) => {
    const span = new StabilisedInterval()
    let first
    for (const [from, length] of needs) {
      Object.assign(span, { from, to: from + length, stableExtent: 10 }).update(256, 2)
      first ??= { ...span }
      const texel = span.length / 256
      expect(span.length).toBe(first.length)
      expect(span.start).toBeLessThanOrEqual(from - 2 * texel)
      expect(span.start + span.length).toBeGreaterThanOrEqual(from + length + 2 * texel)
      const steps = (span.start - first.start) / texel
      expect(steps).toBeCloseTo(Math.round(steps), 4)
    }
  })
})

test('solids are told from sheets, rooms and meshes with a hole', () => {
  const solids = [box(), sphere(), cylinder(), torus(), torusKnot()]
  expect(solids.map(isClosed)).toEqual(solids.map(() => true))
  const { positions, indices } = box()
  const others = [
    plane(),
    ...[indices.toReversed(), indices.slice(3)].map((list) => createGeometry({ positions, indices: list })),
  ]
  expect(others.map(isClosed)).toEqual([false, false, false])
  expect([box(), torus({ segments: 4, sides: 4 })].map(isConvex)).toEqual([true, false])
})

test('each neighbour in a triangle table shares the edge opposite its corner, across seams too', () => {
  for (const [geometry, openEdges] of [
    [box(), 0],
    [torus({ segments: 7, sides: 5 }), 0],
    [plane({ segments: 3 }), 12],
  ]) {
    const table = triangleTable(geometry)
    const placeOf = (corner) =>
      Array.from(table.subarray(4 * corner, 4 * corner + 3), (x) => Math.round(1e4 * x) + 0).join()
    const cornersOf = (triangle) => [0, 1, 2].map((i) => placeOf(3 * triangle + i))
    let open = 0
    for (let corner = 0; corner < table.length / 4; corner++) {
      const [triangle, step] = [Math.floor(corner / 3), table[4 * corner + 3]]
      if (step === 0) open++
      else
        expect(cornersOf(triangle + step)).toEqual(expect.arrayContaining(cornersOf(triangle).toSpliced(corner % 3, 1)))
    }
    expect(open).toBe(openEdges)
  }
})
