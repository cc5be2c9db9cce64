import { messageOf } from '../base/describe.ts'
import type { GpuTimer } from '../gpu/timer.ts'
import type { Frame } from '../frame/frame.ts'
import { createPassStats, type PassStats, type Stats } from './stats.ts'
import { STAGES, type Context, type ResourceName, type Stage, type System } from './system.ts'

/** Throws unless the stages are in order and each system reads only what an earlier one writes. */
export function checkOrder(systems: readonly System[]): void {
  const written = new Set<ResourceName>(['world'])
  let stage = 0
  for (const { name, reads, writes, stage: own } of systems) {
    if (STAGES.indexOf(own) < stage)
      throw new Error(`System '${name}': the '${own}' stage cannot follow '${STAGES[stage]}'.`)
    stage = STAGES.indexOf(own)
    const missing = reads.find((resource) => !written.has(resource))
    if (missing) throw new Error(`System '${name}' reads '${missing}', which no earlier system writes. Place it later.`)
    for (const resource of writes) written.add(resource)
  }
}

interface Step {
  readonly system: System
  readonly pass: PassStats
  run: ((frame: Frame) => void) | null
}

/** Runs a list of systems stage by stage, and times each. One that throws is reported, and the frame goes on. */
export class Schedule {
  private steps: Record<Stage, Step[]> = { frame: [], camera: [], reference: [], view: [], display: [] }
  private passes: PassStats[] = []

  constructor(
    private readonly context: Context,
    private readonly stats: Stats,
    private readonly timer: GpuTimer,
  ) {}

  /** Takes a new list. Systems that were in the old one keep their state. */
  use(systems: readonly System[]): void {
    const known = new Map(
      Object.values(this.steps).flatMap((steps) => steps.map((step) => [step.system, step] as const)),
    )
    const passes = new Map(this.passes.map((pass) => [pass.name, pass]))
    const steps = systems.map((system): Step => {
      if (!passes.has(system.name)) passes.set(system.name, createPassStats(system.name))
      return known.get(system) ?? { system, pass: passes.get(system.name) as PassStats, run: this.setUp(system) }
    })
    for (const stage of STAGES) this.steps[stage] = steps.filter((step) => step.system.stage === stage)
    this.stats.passes = this.passes = [...new Set(steps.map((step) => step.pass))]
  }

  beginFrame(): void {
    const { passes, stats } = this
    if (stats.profiling) this.timer.beginFrame(passes, stats)
    else this.timer.stop()
    for (let i = 0; i < passes.length; i++) {
      const pass = passes[i]
      pass.startMs = pass.cpuMs = pass.drawCalls = pass.triangles = 0
      if (!stats.profiling) pass.gpuMs = stats.gpuMs = null
    }
  }

  run(stage: Stage): void {
    const { frame, device } = this.context
    const { counts } = device
    const steps = this.steps[stage]
    let start = performance.now()
    for (let i = 0; i < steps.length && !(stage === 'view' && frame.view.finished); i++) {
      const { system, pass, run } = steps[i]
      const { drawCalls, triangles } = counts
      this.timer.begin(pass)
      try {
        run?.(frame)
      } catch (error) {
        this.report(system, error)
      }
      this.timer.end()
      const end = performance.now()
      pass.startMs ||= start
      pass.cpuMs += end - start
      pass.drawCalls += counts.drawCalls - drawCalls
      pass.triangles += counts.triangles - triangles
      start = end
    }
  }

  private setUp(system: System): Step['run'] {
    try {
      return system.setup(this.context)
    } catch (error) {
      this.report(system, error)
      return null
    }
  }

  private report(system: System, error: unknown): void {
    const { device, problems } = this.context
    // When the context goes in the middle of a frame, anything may fail, and none of it is news.
    if (device.gl.isContextLost()) return
    device.regl._refresh()
    problems.error(`System '${system.name}' failed: ${messageOf(error)}`, error)
  }
}
