import { createGeometry, plane, sphere, torusKnot } from 'relievo'
import { expect, test } from 'vitest'
import { simplify } from '../../../systems/detail/simplify.ts'
import { isClosed } from '../../../systems/shadow/shape-traits.ts'

const CORNERS_AND_MIDDLES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0.5, 0.5, 0],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [1 / 3, 1 / 3, 1 / 3],
]

function pointsOn({ positions, indices }) {
  return Array.from({ length: indices.length / 3 }, (_, t) =>
    CORNERS_AND_MIDDLES.map((weights) =>
      [0, 1, 2].map((axis) => weights.reduce((sum, w, c) => sum + w * positions[3 * indices[3 * t + c] + axis], 0)),
    ),
  ).flat()
}

test.each([0.01, 1, 300])("the errors of a ball of radius %s are about its levels' true ones", async (radius) => {
  const levels = await simplify(sphere({ radius, segments: 96 }))
  expect(levels.length).toBeGreaterThan(3)
  for (const { shape, error } of levels) {
    const worst = pointsOn(shape).reduce((most, point) => Math.max(most, Math.abs(Math.hypot(...point) - radius)), 0)
    // A quadric gives a mean over the triangles that were merged, and not their worst.
    expect(worst).toBeLessThan(1.5 * error)
  }
  expect(levels[0].error).toBeLessThan(0.01 * radius)
})

test('a closed mesh stays closed along its seams, with or without indices', async () => {
  const knot = torusKnot({ segments: 100, sides: 10 })
  const spread = (values, size) => [...knot.indices].flatMap((i) => [...values.subarray(size * i, size * i + size)])
  const soup = createGeometry({ positions: spread(knot.positions, 3), normals: spread(knot.normals, 3) })
  for (const geometry of [knot, soup]) {
    const levels = (await simplify(geometry)).map(({ shape }) => createGeometry(shape))
    expect(levels[1].indices.length / 3).toBeLessThanOrEqual(500)
    expect(levels.slice(0, 3).map(isClosed)).toEqual([true, true, true])
  }
})

test('an open border keeps every vertex, and a painted spot counts as an error', async () => {
  const { positions, indices } = plane({ width: 2, depth: 2, segments: 32 })
  const onBorder = (p) =>
    Array.from({ length: p.length / 3 }, (_, i) => [...p.subarray(3 * i, 3 * i + 3)])
      .filter(([x, , z]) => Math.max(Math.abs(x), Math.abs(z)) === 1)
      .sort()
  const plain = (await simplify(createGeometry({ positions, indices })))[2]
  expect(onBorder(plain.shape.positions)).toEqual(onBorder(positions))
  expect(plain.error).toBeLessThan(1e-4)
  const colors = positions.map((_, i) => (Math.floor(i / 3) % 7 === 0 ? 1 : 0))
  expect((await simplify(createGeometry({ positions, indices, colors })))[2].error).toBeGreaterThan(0.01)
})
