import type { RendererStats } from '../index.ts'

/** Five seconds at 60 Hz. */
export const FRAMES_KEPT = 300

/** One pass in one frame. */
export interface PassRecord {
  name: string
  startMs: number
  cpuMs: number
  gpuMs: number | null
  drawCalls: number
  triangles: number
}

export interface FrameRecord extends PassRecord {
  frame: number
  /** Since the start of the frame before, or null if that one was not recorded. */
  intervalMs: number | null
  readonly passes: PassRecord[]
}

/** The last few hundred frames. Once it is full, it reuses its records. */
export class History {
  private readonly records: FrameRecord[] = []
  private added = 0

  add(stats: RendererStats): void {
    const previous = this.added > 0 ? this.records[(this.added - 1) % FRAMES_KEPT] : null
    const record = (this.records[this.added++ % FRAMES_KEPT] ??= { ...blank(), frame: 0, intervalMs: null, passes: [] })
    record.frame = stats.frame
    record.intervalMs = previous?.frame === stats.frame - 1 ? stats.startMs - previous.startMs : null
    copy(record, 'frame', stats)
    record.passes.length = stats.passes.length
    for (let i = 0; i < stats.passes.length; i++) {
      copy((record.passes[i] ??= blank()), stats.passes[i].name, stats.passes[i])
    }
  }

  /** The newest `count` frames, oldest first. */
  last(count = FRAMES_KEPT): FrameRecord[] {
    const length = Math.min(count, this.records.length)
    return Array.from({ length }, (_, i) => this.records[(this.added - length + i) % FRAMES_KEPT])
  }
}

function blank(): PassRecord {
  return { name: '', startMs: 0, cpuMs: 0, gpuMs: null, drawCalls: 0, triangles: 0 }
}

function copy(to: PassRecord, name: string, from: Omit<PassRecord, 'name'>): void {
  to.name = name
  to.startMs = from.startMs
  to.cpuMs = from.cpuMs
  to.gpuMs = from.gpuMs
  to.drawCalls = from.drawCalls
  to.triangles = from.triangles
}

/** The mean of the values that were measured, or null if none was. */
export function mean(values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null)
  return known.length > 0 ? known.reduce((sum, value) => sum + value) / known.length : null
}

/** The least measured value that `share` of them do not exceed, or null if none was measured. */
export function percentile(values: readonly (number | null)[], share: number): number | null {
  const sorted = values.filter((value) => value !== null).sort((a, b) => a - b)
  return sorted[Math.max(Math.ceil(share * sorted.length) - 1, 0)] ?? null
}
