import fc from 'fast-check'
import { mat4, vec4 } from 'gl-matrix'
import { expect, test } from 'vitest'
import { Frustum } from '../../src/view/frustum.ts'

test('a box is culled exactly when all its corners are beyond one plane', () => {
  const clipFromWorld = mat4.multiply(
    [],
    mat4.perspective([], 0.9, 1.6, 0.5, 9),
    mat4.lookAt([], [0, 0, 0], [1, -0.3, -2], [0, 1, 0]),
  )
  const origin = [1e5, 20, -3e4]
  const frustum = new Frustum()
  frustum.setFromMatrix(clipFromWorld, origin)
  const triple = (min, max) => fc.tuple(...[0, 1, 2].map(() => fc.integer({ min, max }).map((n) => n / 97)))
  const seen = new Set()
  const property = fc.property(triple(-900, 900), triple(1, 200), (centre, half) => {
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((k) =>
      vec4.transformMat4([], [...centre.map((c, i) => c + (k & (1 << i) ? half[i] : -half[i])), 1], clipFromWorld),
    )
    const beyond = [0, 1, 2].some((axis) => [1, -1].some((sign) => corners.every((p) => sign * p[axis] > p[3])))
    seen.add(beyond)
    expect(frustum.touchesBox(Float64Array.of(...centre.map((c, i) => c + origin[i]), ...half), 0)).toBe(!beyond)
  })
  fc.assert(property, { seed: 5, numRuns: 600 })
  expect(seen.size).toBe(2)
})
