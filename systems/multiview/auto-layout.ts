import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Command } from '../../src/gpu/command.ts'
import { ReferenceCount, referencesNeeded, synthesisShare, type Workload } from './auto.ts'
import { evenLayout } from './layouts.ts'
import type { Plan } from './plan.ts'
import { Probe, probeCommand, type ProbeProps } from './probe.ts'

/** Frames from one measurement of the disparity to the next. */
const PROBE_INTERVAL = 4

interface History {
  readonly probe: Probe
  readonly count: ReferenceCount
  /** Whether a choice has rested on a measurement yet. */
  informed: boolean
  dispose(): void
}

/** `references: 'auto'`, with a history for each camera. */
export class AutoLayout {
  private readonly history: () => History
  private readonly props: ProbeProps
  private readonly workload: Workload = {
    pixels: 0,
    triangles: 0,
    draws: 0,
    antialias: false,
    environment: false,
    shadows: false,
    occlusion: false,
    direct: false,
  }
  private command?: Command<ProbeProps>
  /** The camera's probe, while it waits for the first view to be drawn. */
  private pending: Probe | null = null
  private count = 0

  constructor(
    private readonly context: Context,
    private readonly plan: Plan,
  ) {
    this.props = { depth: null, parallaxes: plan.parallaxes }
    this.history = context.perCamera(() => {
      const probe = new Probe(context.device)
      return { probe, count: new ReferenceCount(), informed: false, dispose: () => probe.dispose() }
    })
  }

  /** Fills in the plan's drawn views. */
  choose({ camera, opaque, environment, blocking, number }: Frame): void {
    const { plan, workload } = this
    const { Shadow, AmbientOcclusion } = this.context.tables
    const history = this.history()
    const { probe } = history
    probe.poll()
    workload.pixels = camera.width * camera.height
    workload.triangles = opaque.triangles
    workload.draws = opaque.drawCount
    workload.antialias = camera.samples > 0
    workload.environment = environment !== null
    workload.shadows = Shadow.entities.length > 0
    workload.occlusion = AmbientOcclusion.has(camera.entity)
    workload.direct = plan.direct
    const afresh = blocking || !history.informed
    this.count = history.count.next(plan.rig.views, camera.spread, probe.disparity, synthesisShare(workload), afresh)
    history.informed = probe.measured
    evenLayout(plan.drawn, this.count, plan.rig.views)

    const matters = referencesNeeded(plan.rig.views, camera.spread, 0, synthesisShare(workload), 2) < plan.rig.views
    this.pending = matters && (afresh || number % PROBE_INTERVAL === 0) ? probe : null
  }

  /** Call it after each view that is drawn. */
  observe({ camera, surface, blocking }: Frame): void {
    const { pending: probe, context, props } = this
    if (!probe) return
    this.pending = null
    props.depth = surface.depth
    probe.measure((this.command ??= probeCommand(context.device)), props, blocking)
    if (!blocking) return
    const needed = referencesNeeded(this.plan.rig.views, camera.spread, probe.disparity, synthesisShare(this.workload))
    if (needed !== this.count) context.unfinished()
  }
}
