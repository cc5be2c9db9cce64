import { afterEach, expect, test, vi } from 'vitest'
import { Problems } from '../../src/runtime/problems.ts'

afterEach(() => vi.restoreAllMocks())

test('a flood of one kind is thinned out, silences no other kind, and is heard again later', () => {
  const told = []
  const problems = new Problems(({ message }) => told.push(message))
  const flood = () => Array.from({ length: 20_000 }, (_, e) => problems.error(`Transform on entity ${e}: x is NaN.`))
  flood()
  expect(told).toHaveLength(100)
  expect(told.at(-1)).toMatch(/held back/)
  problems.error('Camera on entity 1: near is NaN.')
  expect(told.at(-1)).toMatch(/near/)

  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 11_000)
  flood()
  expect([told.length, new Set(told).size]).toEqual([201, 201])
})
