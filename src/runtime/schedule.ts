import { messageOf } from '../base/describe.ts'
import { Variants } from '../base/variants.ts'
import type { GpuTimer } from '../gpu/timer.ts'
import type { ViewAttachment } from '../view/view-surface.ts'
import { GroupStarts } from './group-starts.ts'
import { createPassStats, type PassStats, type Stats } from './stats.ts'
import { STAGES } from './system.ts'
import type { ActivePasses, Context, ResourceName, Run, Stage, System } from './system.ts'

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
  /** Undefined until it is set up, and null if that failed. */
  run?: Run | null
  teardown?: { dispose(): void }
}

/** Runs a list of systems stage by stage, and times each. One that throws is reported, and the frame goes on. */
export class Schedule implements ActivePasses {
  private steps: Record<Stage, Step[]> = { frame: [], camera: [], reference: [], view: [], display: [] }
  private all: Step[] = []
  private passes: PassStats[] = []
  private readonly attachmentLists = new Variants<readonly ViewAttachment[]>()
  /** Systems that were removed while one ran, to be torn down once its stage is over. */
  private readonly removed: Step[] = []
  private running = false
  private readonly groups: GroupStarts

  constructor(
    private readonly context: Context,
    private readonly stats: Stats,
    private readonly timer: GpuTimer,
  ) {
    this.groups = new GroupStarts(context.device.linker, (group) => {
      for (const step of this.all) if (step.system.group === group && step.run === undefined) this.setUp(step)
    })
  }

  /** Takes a new list. Systems that were in the old one keep their state, and the others of it are torn down. */
  use(systems: readonly System[]): void {
    const known = new Map(this.all.map((step) => [step.system, step]))
    const passes = new Map(this.passes.map((pass) => [pass.name, pass]))
    this.removed.push(...this.all.filter((step) => !systems.includes(step.system)))
    this.all = systems.map((system): Step => {
      if (!passes.has(system.name)) passes.set(system.name, createPassStats(system.name))
      return known.get(system) ?? { system, pass: passes.get(system.name) as PassStats }
    })
    for (const stage of STAGES) this.steps[stage] = this.all.filter((step) => step.system.stage === stage)
    // A pass that has systems in several places is listed at the last, which is where a game's systems follow it.
    this.stats.passes = this.passes = [...new Set(this.all.map((step) => step.pass).reverse())].reverse()
    // A game may count on its `setup` having run when `addSystem` returns.
    for (const step of this.all) if (step.system.game && step.run === undefined) this.setUp(step)
    if (!this.running) this.tearDown()
  }

  attachments(): readonly ViewAttachment[] {
    let node = this.attachmentLists
    let list = (node.value ??= [])
    const steps = this.steps.reference
    for (let i = 0; i < steps.length; i++) {
      const { system } = steps[i]
      const wanted = system.attachments && this.isActive(system) ? system.attachments(this.context) : undefined
      for (let j = 0; wanted && j < wanted.length; j++) {
        if (list.includes(wanted[j])) continue
        node = node.at(wanted[j])
        list = node.value ??= [...list, wanted[j]]
      }
    }
    return list
  }

  viewsNeed(resource: 'color' | 'depth'): boolean {
    const steps = this.steps.view
    for (let i = 0; i < steps.length; i++) {
      const { system } = steps[i]
      const { reads, writes } = system
      const toneMaps = resource === 'color' && writes.includes('picture') && !reads.includes('picture')
      if (toneMaps || writes.includes('surface')) continue
      if ((reads.includes(resource) || writes.includes(resource)) && this.isActive(system)) return true
    }
    return false
  }

  includeGame(): boolean {
    return this.all.some(isGames)
  }

  beginFrame(): void {
    const { passes, stats } = this
    this.groups.beginFrame()
    if (stats.profiling) this.timer.beginFrame(passes, stats)
    else this.timer.stop()
    for (let i = 0; i < passes.length; i++) {
      const pass = passes[i]
      pass.startMs = pass.cpuMs = pass.drawCalls = pass.triangles = 0
      if (!stats.profiling) pass.gpuMs = stats.gpuMs = null
    }
  }

  endFrame(): void {
    this.groups.endFrame()
  }

  run(stage: Stage): void {
    const { frame, device } = this.context
    const { counts } = device
    const steps = this.steps[stage]
    let start = performance.now()
    this.running = true
    for (let i = 0; i < steps.length; i++) {
      const step = steps[i]
      const { system, pass } = step
      if (!this.isActive(system) || (stage === 'view' && frame.camera.direct && needsSurface(system))) continue
      const { drawCalls, triangles } = counts
      const { conversions } = device
      this.timer.begin(pass)
      if (step.run === undefined) this.setUp(step)
      try {
        if (needsSurface(system) && !system.decodes) frame.surface.decode()
        step.run?.(frame)
      } catch (error) {
        this.report(system, error)
      }
      this.timer.end()
      this.stats.afterPass?.(pass.name)
      const end = performance.now()
      pass.startMs ||= start
      pass.cpuMs += end - start
      // A game's row shows its own draws, not those that convert the view for it. Each of those is one triangle.
      const foreign = system.game ? device.conversions - conversions : 0
      pass.drawCalls += counts.drawCalls - drawCalls - foreign
      pass.triangles += counts.triangles - triangles - foreign
      start = end
    }
    this.running = false
    this.tearDown()
  }

  private isActive(system: System): boolean {
    const { group, stage } = system
    const { request } = this.context.frame.camera
    if (request?.runs && stage !== 'frame' && !request.runs(system)) return false
    try {
      return (
        (system.active?.(this.context) ?? true) &&
        (!group || this.groups.runs(group, stage === 'frame' || stage === 'camera'))
      )
    } catch (error) {
      this.report(system, error)
      return false
    }
  }

  private setUp(step: Step): void {
    step.run = null
    try {
      const made = step.system.setup(this.context)
      step.run = typeof made === 'function' ? made : made.run
      if (typeof made !== 'function') step.teardown = made
    } catch (error) {
      this.report(step.system, error)
    }
  }

  private tearDown(): void {
    for (let step = this.removed.pop(); step; step = this.removed.pop()) {
      try {
        step.teardown?.dispose()
      } catch (error) {
        this.report(step.system, error)
      }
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

function isGames({ system }: Step): boolean {
  return system.game === true
}

/** Whether it works on a view's surface, which the direct path does not have. */
function needsSurface({ reads, writes }: System): boolean {
  return !writes.includes('surface') && (reads.includes('color') || writes.includes('color'))
}
