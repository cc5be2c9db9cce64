import fc from 'fast-check'
import { mat4 } from 'gl-matrix'
import { expect, test } from 'vitest'
import { View } from '../../../src/view/view.ts'
import { MOST_CAPTURES, Peeling } from '../../../systems/glass/peeling.ts'

const view = new View()
mat4.ortho(view.clipFromView, -10, 10, -10, 10, -10, 10)
view.update()

/** Squares of side 1 at these places, from far to near. Returns the capture that each is drawn from. */
function peel(places, radius = Infinity, from = view) {
  const peeling = new Peeling()
  const boxes = Float64Array.from(places.flatMap(([x, y]) => [x, y, 0, 0.5, 0.5, 0.5]))
  peeling.arrange(
    Uint32Array.from(places.keys()),
    new Uint8Array(places.length),
    places.length,
    boxes,
    new Float64Array(places.length).fill(radius),
    from,
    false,
  )
  const captures = [...peeling.captures.subarray(0, peeling.captureCount)]
  return places.map((_, slot) => captures.findLastIndex((start) => start <= peeling.slots.indexOf(slot)))
}

test('a row of bottles with their contents takes two captures', () => {
  const places = [-6, -3, 0, 3, 6].flatMap((x) => Array(2).fill([x, 0]))
  expect(peel(places)).toEqual([0, 1, 0, 1, 0, 1, 0, 1, 0, 1])
})

test('of two that overlap, the nearer has a later capture, unless the captures have run out', () => {
  const place = fc
    .tuple(fc.integer({ min: -8, max: 8 }), fc.integer({ min: -8, max: 8 }))
    .map((p) => p.map((v) => v / 4))
  const property = fc.property(fc.array(place, { minLength: 1, maxLength: 12 }), (places) => {
    const captures = peel(places)
    places.forEach(([x, y], near) => {
      places.slice(0, near).forEach(([farX, farY], far) => {
        if (Math.abs(x - farX) >= 1 || Math.abs(y - farY) >= 1) return
        const exhausted = captures[near] === 0 && Math.max(...captures) === MOST_CAPTURES - 1
        expect(captures[near]).toBeGreaterThan(exhausted ? captures[far] - 1 : captures[far])
      })
    })
  })
  fc.assert(property, { seed: 1 })
})

test('balls side by side share a capture, though their boxes overlap on the screen', () => {
  const near = new View()
  mat4.perspective(near.clipFromView, 1.8, 1, 0.1, 50)
  mat4.fromTranslation(near.viewFromWorld, [0, 0, -3])
  near.update()
  const pair = (gap, radius) =>
    peel(
      [1, 1 + gap].map((x) => [x, 0]),
      radius,
      near,
    )
  expect([pair(1.4, 0.5), pair(1.4, Infinity), pair(1.05, 0.5)]).toEqual([
    [0, 0],
    [0, 1],
    [0, 1],
  ])
})
