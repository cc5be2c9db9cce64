import type { RendererStats } from '../index.ts'
import { mean, percentile, type FrameRecord, type PassRecord } from './history.ts'
import type { PassTimes } from './measurement.ts'

type Rows = string[][]

/** A pass that draws nothing and takes less than this is idle. */
const IDLE_MS = 0.05

export interface PassTable {
  /** A heading, a row per pass, and the whole frame. */
  rows: Rows
  /** The indices of the rows of idle passes. */
  idle: Set<number>
  /** The row of the pass that takes longest, its share of the frame, and the clock that says so. */
  dearest: { row: number; share: number; by: 'measured' | 'GPU' | 'CPU' } | null
}

/**
 * Times are means over `recent`, since a browser's clock is coarse; counts are the last frame's.
 * `measured` takes the place of the GPU timer's column.
 */
export function passTable(recent: readonly FrameRecord[], measured: PassTimes | null): PassTable {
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
  const frame = averaged(last, [...recent])
  if (measured) {
    for (const pass of passes) pass.gpuMs = measured.passes.get(pass.name) ?? 0
    frame.gpuMs = sum([...measured.passes.values()])
  }

  const costs = passes.map(({ cpuMs, gpuMs }) => (measured ? (gpuMs ?? 0) : Math.max(cpuMs, gpuMs ?? 0)))
  const most = Math.max(...costs)
  const at = costs.indexOf(most)
  const hasDrawn = new Set(everyPass.filter((pass) => pass.drawCalls > 0).map((pass) => pass.name))
  const isIdle = (pass: PassRecord, i: number): boolean => i !== at && costs[i] < IDLE_MS && !hasDrawn.has(pass.name)
  const by = measured ? 'measured' : most === passes[at]?.cpuMs ? 'CPU' : 'GPU'
  return {
    rows: [
      ['pass', 'CPU ms', measured ? 'waited' : 'GPU ms', 'draws', 'triangles'],
      ...[...passes, frame].map(({ name, cpuMs, gpuMs, drawCalls, triangles }) => [
        name,
        fixed(cpuMs, 2),
        fixed(gpuMs, 2),
        whole(drawCalls),
        whole(triangles),
      ]),
    ],
    idle: new Set(passes.flatMap((pass, i) => (isIdle(pass, i) ? [i + 1] : []))),
    dearest: most > 0 ? { row: at + 1, share: most / sum(costs), by } : null,
  }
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
    ['GPU memory', size(sum(memory.map(([, bytes]) => bytes)))],
    ...memory.map(([kind, bytes]) => [`  ${kind}`, size(bytes)]),
  ]
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0)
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
