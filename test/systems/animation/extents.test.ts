import fc from 'fast-check'
import { createGeometry } from 'relievo'
import { expect, test } from 'vitest'
import { poseBounds } from '../../../src/assets/animation/extents.ts'

const [VERTICES, JOINTS, FIRST] = [5, 4, 4]
const list = (item, length) => fc.array(item, { minLength: length, maxLength: length })
const numbers = (length) =>
  list(
    fc.integer({ min: -20, max: 20 }).map((n) => n / 8),
    length,
  )

test('the box holds every vertex, in any pose', () => {
  const inputs = fc.record({
    positions: numbers(3 * VERTICES),
    targets: list(numbers(3 * VERTICES), 2),
    blend: numbers(2),
    joints: list(fc.nat(JOINTS - 1), 4 * VERTICES),
    weights: list(fc.nat(2), 4 * VERTICES),
    rows: numbers(FIRST + 12 * JOINTS),
    skinned: fc.boolean(),
  })
  const property = fc.property(inputs, ({ positions, targets, blend, joints, weights, rows, skinned }) => {
    const geometry = createGeometry({
      positions,
      joints,
      weights,
      morphTargets: targets.map((t) => ({ positions: t })),
      mode: 'points',
    })
    const box = new Float64Array(6)
    poseBounds(geometry, blend, new Float32Array(rows), skinned ? FIRST : 0, box)
    for (let v = 0; v < VERTICES; v++) {
      const point = [0, 1, 2].map(
        (k) => positions[3 * v + k] + blend[0] * targets[0][3 * v + k] + blend[1] * targets[1][3 * v + k],
      )
      const own = weights.slice(4 * v, 4 * v + 4)
      const pulls = own.some(Boolean) ? own : [1, 0, 0, 0]
      const moved = (joint, axis) =>
        [...point, 1].reduce((sum, x, k) => sum + x * rows[FIRST + 12 * joint + 4 * axis + k], 0)
      for (let axis = 0; axis < 3; axis++) {
        const sum = pulls.reduce((all, pull, k) => all + pull * moved(joints[4 * v + k], axis), 0)
        const value = skinned ? sum / pulls.reduce((a, b) => a + b) : point[axis]
        expect(Math.max(box[axis] - value, value - box[3 + axis])).toBeLessThan(1e-9)
      }
    }
  })
  fc.assert(property, { seed: 1, numRuns: 200 })
})

test('a joint that pulls on nothing does not widen the box', () => {
  const geometry = createGeometry({ positions: [1, 2, 3], joints: [1, 0, 0, 0], weights: [1, 0, 0, 0], mode: 'points' })
  const shifted = (x) => [1, 0, 0, x, 0, 1, 0, 0, 0, 0, 1, 0]
  const box = new Float64Array(6)
  poseBounds(geometry, null, new Float32Array([0, 0, 0, 0, ...shifted(100), ...shifted(1)]), FIRST, box)
  expect([...box]).toEqual([2, 2, 3, 2, 2, 3])
})
