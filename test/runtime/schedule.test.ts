import { expect, test } from 'vitest'
import { checkOrder } from '../../src/runtime/schedule.ts'

test('a list of systems must write before it reads, and keep its stages in order', () => {
  const draw = { name: 'draw', stage: 'reference', reads: ['world'], writes: ['color'] }
  const grade = { name: 'grade', stage: 'view', reads: ['color'], writes: [] }
  expect(() => checkOrder([draw, grade])).not.toThrow()
  expect(() => checkOrder([grade])).toThrow("'grade' reads 'color', which no earlier system writes")
  expect(() => checkOrder([draw, grade, draw])).toThrow("'reference' stage cannot follow 'view'")
})
