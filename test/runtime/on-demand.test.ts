import { afterEach, expect, test, vi } from 'vitest'
import { onDemand } from '../../src/runtime/on-demand.ts'

afterEach(() => vi.restoreAllMocks())

function harness(load) {
  const seen = { needed: false, loads: 0, awaited: [], errors: [] }
  const context = {
    unfinished: (until) => seen.awaited.push(until),
    problems: { error: (message) => seen.errors.push(message) },
  }
  const standIn = onDemand(
    'mist',
    () => (seen.loads++, load()),
    () => seen.needed,
  )
  return { seen, system: standIn('mist', 'mist', 'view'), context }
}

const run = () => {}
const mist = { reads: ['depth'], writes: ['color'], setup: () => run }

test('a pass is fetched once, when first needed, and then runs', async () => {
  const { seen, system, context } = harness(async () => ({ mist }))
  expect([system.active(context), seen.loads]).toEqual([false, 0])
  seen.needed = true
  expect([system.active(context), system.active(context)]).toEqual([false, false])
  await Promise.all(seen.awaited)
  expect([system.active(context), system.setup(context)]).toEqual([true, run])
  expect([seen.loads, seen.awaited.length, system.reads]).toEqual([1, 2, ['depth']])
})

test('a pass that cannot be fetched is reported and not waited for, and is tried again later', async () => {
  let online = false
  const { seen, system, context } = harness(async () => (online ? { mist } : Promise.reject(new Error('offline'))))
  seen.needed = true
  system.active(context)
  await seen.awaited.pop()
  system.active(context)
  expect([seen.errors, seen.awaited, seen.loads]).toEqual([
    ['The code of the mist pass could not be loaded, so it is left out.'],
    [],
    1,
  ])
  online = true
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 1000)
  system.active(context)
  await seen.awaited.pop()
  expect(system.active(context)).toBe(true)
})
