import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createPassStats, createStats } from '../../src/runtime/stats.ts'
import { passTable, summaryRows } from '../../src/overlay/figures.ts'
import { FRAMES_KEPT, History, percentile } from '../../src/overlay/history.ts'
import { traceOf } from '../../src/overlay/trace.ts'

/** Like a renderer, it overwrites one stats object. */
function recorder() {
  const [history, stats] = [new History(), createStats()]
  const passes = (stats.passes = [createPassStats('shading'), createPassStats('post')])
  const frame = (intervalMs: number, cpu = [1, 2], gpuMs: number | null = null) => {
    stats.frame++
    stats.startMs += intervalMs
    Object.assign(stats, { cpuMs: cpu[0] + cpu[1], gpuMs: gpuMs && 2 * gpuMs, drawCalls: 8, triangles: 2400 })
    passes.forEach((pass, i) =>
      Object.assign(pass, { startMs: stats.startMs, cpuMs: cpu[i], gpuMs, drawCalls: 4, triangles: 1200 }),
    )
    history.add(stats)
  }
  return { history, stats, frame }
}

test('it keeps the newest frames in order, and takes no interval across frames that it missed', () => {
  const { history, stats, frame } = recorder()
  for (let i = 0; i < FRAMES_KEPT + 50; i++) frame(10)
  expect(history.last().map((record) => record.frame)).toEqual(Array.from({ length: FRAMES_KEPT }, (_, i) => 51 + i))
  stats.frame += 100
  frame(5000)
  frame(12)
  expect(history.last(3).map((record) => record.intervalMs)).toEqual([10, null, 12])
})

test('the median and the 99th percentile are those of the intervals', () => {
  const { history, stats, frame } = recorder()
  for (let i = 0; i <= 200; i++) frame(i % 50 === 25 ? 80 : 16)
  expect(summaryRows(history.last(), stats)[0]).toEqual(['median, 99th percentile', '16.0, 80.0 ms'])
  expect(percentile([null], 0.5)).toBeNull()
})

test('a row has mean times, and no GPU time unless one was measured', () => {
  const { history, frame } = recorder()
  frame(16, [1, 2])
  frame(16, [2, 2])
  expect(passTable(history.last(), null).rows[1]).toEqual(['shading', '1.50', '–', '4', '1,200'])
  frame(16, [3, 2], 0.5)
  expect(passTable(history.last(), null).rows.at(-1)).toEqual(['frame', '4.00', '1.00', '8', '2,400'])
})

test("in a trace, a frame's passes lie inside it in whole microseconds, and never overlap", () => {
  const ms = fc.double({ min: 0, max: 5, noNaN: true })
  const nests = fc.property(ms, ms, ms, (late, first, second) => {
    const { history, frame } = recorder()
    frame(1000 + late, [first, second], 3)
    const { traceEvents } = JSON.parse(traceOf(history.last()))
    const [whole, shading, post] = traceEvents.filter((event) => event.ph === 'X')
    expect([whole.name, shading.name, post.name]).toEqual(['frame', 'shading', 'post'])
    expect([shading.ts, post.ts]).toEqual([whole.ts, shading.ts + shading.dur])
    expect(post.ts + post.dur).toBeLessThanOrEqual(whole.ts + whole.dur)
    expect(Math.abs(post.dur - 1000 * second)).toBeLessThan(2)
    expect(traceEvents.find((event) => event.name === 'GPU ms').args).toEqual({ shading: 3, post: 3 })
  })
  fc.assert(nests, { seed: 1 })
})
