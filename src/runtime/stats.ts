import type { MemoryKind } from '../gpu/resource.ts'

/** What one pass, or the whole frame, cost. A pass that runs for several cameras or views is added up. */
export interface PassStats {
  readonly name: string
  /** `performance.now()` when it first ran in the frame. */
  startMs: number
  /** Script time. The GPU works on after it. */
  cpuMs: number
  /** From a frame a few frames back. Null unless `profiling` is on and the device has a timer. */
  gpuMs: number | null
  drawCalls: number
  triangles: number
}

/** What passes count in a frame, added up over cameras. */
export interface FrameCounts {
  entitiesDrawn: number
  entitiesCulled: number
  shadowMapsDrawn: number
  shadowMapsReused: number
  /** Source maps that were integrated, and destination maps that were warped and blended. */
  radianceMapsBaked: number
  radianceMapsUpdated: number
  /** Views drawn from the scene, and views made from those. */
  referenceViews: number
  synthesisedViews: number
  /** Views drawn only to measure the error of synthesis. */
  checkViews: number
  targetSwitches: number
  uploadedBytes: number
}

/** The figures of the last frame. It is one object, overwritten by each frame. */
export interface RendererStats extends Readonly<Omit<PassStats, 'name'>>, Readonly<FrameCounts> {
  /** Frames drawn so far. */
  readonly frame: number
  /** In the order in which they run. */
  readonly passes: readonly Readonly<PassStats>[]
  /** GPU memory in bytes, by kind. */
  readonly memory: Readonly<Record<MemoryKind, number>>
  /** Whether the device has a GPU timer. */
  readonly hasGpuTimer: boolean
  /** Set it to have passes timed on the GPU. While it is false no query is issued. */
  profiling: boolean
  /** Called each time a pass has run, and counted in its `cpuMs`. The overlay waits for the GPU here when it measures. */
  afterPass: ((name: string) => void) | null
}

export type Stats = { -readonly [Name in keyof RendererStats]: RendererStats[Name] }

export function createPassStats(name: string): PassStats {
  return { name, startMs: 0, cpuMs: 0, gpuMs: null, drawCalls: 0, triangles: 0 }
}

const NOTHING: FrameCounts = {
  entitiesDrawn: 0,
  entitiesCulled: 0,
  shadowMapsDrawn: 0,
  shadowMapsReused: 0,
  radianceMapsBaked: 0,
  radianceMapsUpdated: 0,
  referenceViews: 0,
  synthesisedViews: 0,
  checkViews: 0,
  targetSwitches: 0,
  uploadedBytes: 0,
}

export function createStats(): Stats {
  const memory = { geometry: 0, textures: 0, instances: 0, targets: 0, shadows: 0, radiance: 0, multiview: 0 }
  const totals = { startMs: 0, cpuMs: 0, gpuMs: null, drawCalls: 0, triangles: 0 }
  return { frame: 0, ...totals, ...NOTHING, passes: [], memory, hasGpuTimer: false, profiling: false, afterPass: null }
}

export function resetCounts(stats: Stats): void {
  Object.assign(stats, NOTHING)
}
