import { expect, test } from 'vitest'
import { backgroundJob } from '../../src/base/worker.ts'
import { doubling } from './doubling.ts'

const local = async () => doubling
const real = () => import('./doubling.worker.ts?worker&inline')

test('calls are answered off the page, each with its own result or error, before and after a release', async () => {
  const job = backgroundJob({ worker: real, local })
  const results = Promise.allSettled([job(Int32Array.of(1, 2)), job(Int32Array.of()), job(Int32Array.of(5))])
  job.release()
  expect((await results).map(({ value, reason }) => value ?? String(reason))).toEqual([
    { doubled: Int32Array.of(2, 4), onPage: false },
    'RangeError: nothing to double',
    { doubled: Int32Array.of(10), onPage: false },
  ])
  expect(await job(Int32Array.of(4))).toEqual({ doubled: Int32Array.of(8), onPage: false })
})

function Broken() {
  return new Worker(URL.createObjectURL(new Blob(['throw new Error("no")'])))
}

test.each([
  ['cannot be fetched', () => Promise.reject(new Error('offline'))],
  ['fails as it starts', async () => ({ default: Broken })],
])('where the worker %s, the page does the job, and the input is not lost', async (_, worker) => {
  const input = Int32Array.of(3)
  const output = await backgroundJob({ worker, local })(input, [input.buffer])
  expect(output).toEqual({ doubled: Int32Array.of(6), onPage: true })
})
