import fc from 'fast-check'
import { expect, test } from 'vitest'
import { radixSort } from '../../src/base/radix-sort.ts'
import { Sphere } from '../../src/scene/bounds.ts'
import { ChangeList } from '../../src/scene/change-list.ts'
import { SpatialIndex } from '../../src/scene/spatial-index.ts'

const SLOTS = 700

function createScene(slots = SLOTS) {
  const set = { boxes: new Float64Array(6 * slots), flags: new Uint8Array(slots) }
  const [changes, index, changedAt] = [new ChangeList(set), new SpatialIndex(set), new Uint32Array(slots)]
  let number = 0
  /** `edits` holds `[slot, flags, box]`. */
  function frame(edits) {
    changes.begin(++number)
    for (const [slot, flags, box] of edits) {
      if (changedAt[slot] === number) continue
      changes.record(slot)
      set.flags[slot] = flags
      set.boxes.set(box, 6 * slot)
      changedAt[slot] = number
    }
    index.follow(changes, changedAt, number)
  }
  return { set, changes, index, frame }
}

const sphereAt = (centre, radius) => Object.assign(new Sphere(), { centre: Float64Array.from(centre), radius })

test('whatever comes, moves, rests and goes, a search finds each box that touches the volume, once and in order', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2 ** 30 }), (seed) => {
      const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
      const place = () => [0, 0, 0].map(() => 100 * random())
      const edit = () => [
        Math.floor(SLOTS * random()),
        Math.floor(4 * random()),
        [...place(), 3 * random(), 0, 40 * random() ** 8],
      ]
      const { set, index, frame } = createScene()
      for (let step = 0; step < 140; step++) {
        frame(Array.from({ length: step % 70 === 0 ? 600 : Math.floor(8 * random()) }, edit))
        const [sphere, wanted] = [sphereAt(place(), 30 * random()), 1 + Math.floor(3 * random())]
        const touches = (slot) => (set.flags[slot] & wanted) !== 0 && sphere.touchesBox(set.boxes, 6 * slot)
        const count = index.gather(sphere, wanted)
        const found = Array.from(index.gathered.subarray(0, count)).filter(touches)
        if (found.join() !== [...set.flags.keys()].filter(touches).join()) return false
      }
      return index.tree.root.count > 100
    }),
    { seed: 7, numRuns: 12 },
  )
})

test('props that stream in along a line leave a shallow tree, and a small search sees few of them', () => {
  const { index, frame } = createScene(20_000)
  for (let first = 0; first < 20_000; first += 100)
    frame(Array.from({ length: 100 }, (_, i) => [first + i, 1, [first + i, 0, 0, 0.4, 0.4, 0.4]]))
  for (let i = 0; i < 70; i++) frame([])
  const depth = (node) => (node.low ? 1 + Math.max(depth(node.low), depth(node.high)) : 0)
  expect([index.tree.root.count, index.movingCount]).toEqual([20_000, 0])
  expect(depth(index.tree.root)).toBeLessThan(32)
  expect(index.gather(sphereAt([777, 0, 0], 5), 1)).toBeLessThan(100)
})

test('a change touches where the box was and where it is, and a reader that missed one is told', () => {
  const { changes, frame } = createScene()
  frame([[3, 1, [0, 0, 0, 1, 1, 1]]])
  frame([[3, 1, [10, 0, 0, 1, 1, 1]]])
  expect([0, 5, 10].map((x) => changes.touches(sphereAt([x, 0, 0], 1), 1))).toEqual([true, false, true])
  expect(changes.touches(sphereAt([0, 0, 0], 1), 2)).toBe(false)
  frame([])
  frame([])
  expect([1, 2].map((seenAt) => changes.isCompleteSince(seenAt))).toEqual([false, true])
})

test('the radix sort agrees with a stable comparison sort', () => {
  const key = fc.oneof(fc.nat(5), fc.integer({ min: 0, max: 2 ** 32 - 1 }))
  fc.assert(
    fc.property(fc.array(key, { maxLength: 300 }), (keys) => {
      const indices = Uint32Array.from(keys.keys())
      radixSort(indices, keys.length, Uint32Array.from(keys))
      expect([...indices]).toEqual([...keys.keys()].sort((a, b) => keys[a] - keys[b]))
    }),
    { seed: 7 },
  )
})
