import fc from 'fast-check'
import { expect, it } from 'vitest'
import { SourceCache, urgencyOf } from '../../../systems/radiance/source-cache.ts'

const blend = (...sources) => ({ sources, weights: [0.2, 0.5, 0.3] })
const finish = (cache, revision) =>
  cache.wanted.forEach((slot) => slot && Object.assign(slot, { usable: true, revision }))
const held = (cache) => cache.slots.map(({ source }) => source).sort()

it('never outgrows its capacity or holds a source twice, and when blocking always has room', () => {
  const request = fc.tuple(fc.array(fc.nat(9), { minLength: 3, maxLength: 3 }), fc.boolean(), fc.boolean())
  const property = fc.property(fc.integer({ min: 3, max: 6 }), fc.array(request), (capacity, requests) => {
    const cache = new SourceCache(() => null)
    let frame = 1
    for (const [sources, nextFrame, blocking] of requests) {
      cache.want(blend(...sources), (frame += Number(nextFrame)), 0, capacity, blocking)
      finish(cache, 0)
      expect(cache.slots.length).toBeLessThanOrEqual(capacity)
      expect(new Set(held(cache)).size).toBe(cache.slots.length)
      cache.wanted.forEach((slot, i) => expect(slot?.source).toBe(slot || blocking ? sources[i] : undefined))
    }
  })
  fc.assert(property, { seed: 3 })
})

it("evicts the source that was wanted longest ago, and never another camera's", () => {
  const cache = new SourceCache(() => null)
  ;[blend(0, 1, 2), blend(1, 2, 3), blend(2, 3, 4)].forEach((each, i) => {
    cache.want(each, 10 * (i + 1), 0, 4, false)
    finish(cache, 0)
  })
  expect(held(cache)).toEqual([1, 2, 3, 4])
  cache.want(blend(7, 8, 9), 30, 0, 4, false)
  expect(held(cache)).toEqual([2, 3, 4, 7])
})

it('goes on showing an outdated source that is in use, but not one that has rested', () => {
  const cache = new SourceCache(() => null)
  cache.want(blend(0, 1, 2), 1, 0, 6, false)
  finish(cache, 0)
  for (let frame = 2; frame < 20; frame++) cache.want(blend(0, 1, 1), frame, 1, 6, false)
  cache.want(blend(0, 1, 2), 20, 1, 6, false)
  expect(cache.wanted.map(({ usable }) => usable)).toEqual([true, true, false])
  const [light, heavy, missing] = cache.wanted.map((slot) => urgencyOf(slot, 20, 1))
  expect(missing).toBeGreaterThan(heavy)
  expect(heavy).toBeGreaterThan(light)
  expect(light).toBeGreaterThan(0)
})
