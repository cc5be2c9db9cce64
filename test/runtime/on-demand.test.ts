import { expect, test } from 'vitest'
import { onDemand } from '../../src/runtime/on-demand.ts'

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

test('a pass is fetched once, when first needed, and then runs', async () => {
  const frames = []
  const mist = { reads: ['depth'], writes: ['color'], setup: () => (frame) => frames.push(frame) }
  const { seen, system, context } = harness(async () => ({ mist }))
  const run = system.setup(context)
  run(1)
  expect(seen.loads).toBe(0)
  seen.needed = true
  run(2)
  run(3)
  await Promise.all(seen.awaited)
  run(4)
  expect([seen.loads, seen.awaited.length, frames, system.reads]).toEqual([1, 2, [4], ['depth']])
})

test('a pass that cannot be fetched is reported, and no longer waited for', async () => {
  const { seen, system, context } = harness(() => Promise.reject(new Error('offline')))
  const run = system.setup(context)
  seen.needed = true
  run(1)
  await seen.awaited.pop()
  run(2)
  expect([seen.errors, seen.awaited]).toEqual([
    ['The code of the mist pass could not be loaded, so it is left out.'],
    [],
  ])
})
