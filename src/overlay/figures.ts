import type { RendererStats } from '../index.ts'
import { mean, percentile, type FrameRecord, type PassRecord } from './history.ts'

type Rows = string[][]

/** A row per pass. Times are means over `recent`, since a browser's clock is coarse; counts are the last frame's. */
export function passRows(recent: readonly FrameRecord[]): Rows {
  const last = recent[recent.length - 1]
  const averaged = (pass: PassRecord, records: PassRecord[]): PassRecord => ({
    ...pass,
    cpuMs: mean(records.map((record) => record.cpuMs)) ?? 0,
    gpuMs: pass.gpuMs === null ? null : mean(records.map((record) => record.gpuMs)),
  })
  const everyPass = recent.flatMap((frame) => frame.passes)
  const passes = last.passes.map((pass) =>
    averaged(
      pass,
      everyPass.filter(({ name }) => name === pass.name),
    ),
  )
  return [
    ['pass', 'CPU ms', 'GPU ms', 'draws', 'triangles'],
    ...[...passes, averaged(last, [...recent])].map(({ name, cpuMs, gpuMs, drawCalls, triangles }) => [
      name,
      fixed(cpuMs, 2),
      fixed(gpuMs, 2),
      whole(drawCalls),
      whole(triangles),
    ]),
  ]
}

/** Frame times over all of `frames`, and the last frame's counts and memory. */
export function summaryRows(frames: readonly FrameRecord[], stats: RendererStats): Rows {
  const intervals = frames.map((frame) => frame.intervalMs)
  const memory = Object.entries(stats.memory).filter(([, bytes]) => bytes > 0)
  return [
    ['median, 99th percentile', `${fixed(percentile(intervals, 0.5), 1)}, ${fixed(percentile(intervals, 0.99), 1)} ms`],
    ['entities drawn, culled', `${whole(stats.entitiesDrawn)}, ${whole(stats.entitiesCulled)}`],
    ['shadow maps drawn, reused', `${stats.shadowMapsDrawn}, ${stats.shadowMapsReused}`],
    ['references, synthesised views', `${stats.referenceViews}, ${stats.synthesisedViews}`],
    ['uploaded', size(stats.uploadedBytes)],
    ['GPU memory', size(memory.reduce((sum, [, bytes]) => sum + bytes, 0))],
    ...memory.map(([kind, bytes]) => [`  ${kind}`, size(bytes)]),
  ]
}

function fixed(value: number | null, digits: number): string {
  return value === null ? '–' : value.toFixed(digits)
}

function whole(value: number): string {
  return value.toLocaleString('en')
}

function size(bytes: number): string {
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`
}
