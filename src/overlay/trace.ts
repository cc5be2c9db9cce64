import type { FrameRecord, PassRecord } from './history.ts'

/** An event of Chrome's Trace Event Format. Times are in microseconds. */
interface TraceEvent {
  name: string
  /** Metadata, a complete span, or a counter. */
  ph: 'M' | 'X' | 'C'
  ts: number
  dur?: number
  args: Record<string, string | number>
}

/** The frames as JSON that Perfetto and Chrome's Performance panel open. */
export function traceOf(frames: readonly FrameRecord[]): string {
  const events: TraceEvent[] = [
    { name: 'process_name', ph: 'M', ts: 0, args: { name: 'Relievo' } },
    { name: 'thread_name', ph: 'M', ts: 0, args: { name: 'renderer.render' } },
    ...frames.flatMap(eventsOf),
  ]
  const traceEvents = events.map((event) => ({ ...event, cat: 'relievo', pid: 1, tid: 1 }))
  return JSON.stringify({ traceEvents, displayTimeUnit: 'ms', metadata: { source: 'Relievo', version: 1 } })
}

function eventsOf(frame: FrameRecord): TraceEvent[] {
  const start = microseconds(frame.startMs)
  const end = microseconds(frame.startMs + frame.cpuMs)
  const events: TraceEvent[] = [
    { name: 'frame', ph: 'X', ts: start, dur: end - start, args: { frame: frame.frame, ...countsOf(frame) } },
    { name: 'draw calls', ph: 'C', ts: start, args: { count: frame.drawCalls } },
    { name: 'triangles', ph: 'C', ts: start, args: { count: frame.triangles } },
  ]
  const ran = frame.passes.filter((pass) => pass.startMs > 0)

  // A pass that ran once per view has one total, so spans are laid end to end. Viewers drop spans that overlap.
  let [ts, spentMs] = [start, 0]
  for (const pass of ran) {
    spentMs += pass.cpuMs
    const until = Math.min(start + microseconds(spentMs), end)
    events.push({ name: pass.name, ph: 'X', ts, dur: until - ts, args: countsOf(pass) })
    ts = until
  }

  // A timer query gives a length but no start, so GPU times are counters and not spans.
  if (frame.gpuMs !== null) {
    const args = Object.fromEntries(ran.flatMap(({ name, gpuMs }) => (gpuMs === null ? [] : [[name, gpuMs]])))
    events.push({ name: 'GPU ms', ph: 'C', ts: start, args })
  }
  return events
}

function countsOf({ drawCalls, triangles }: PassRecord): Record<string, number> {
  return { drawCalls, triangles }
}

function microseconds(ms: number): number {
  return Math.round(1000 * ms)
}
