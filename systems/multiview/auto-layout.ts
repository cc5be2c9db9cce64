import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import { ReferencePlacer, synthesisShare, type Workload } from './auto.ts'
import { Gauge } from './gauge.ts'
import type { Plan } from './plan.ts'
import type { ReferenceMaps } from './reference-maps.ts'
import type { Synthesiser } from './synthesiser.ts'

/** One trial is made for this many views that are shown, so that trials cost under 1% of drawing those. */
const VIEWS_PER_TRIAL = 128

/** What is kept of one camera. */
class History {
  readonly placer = new ReferencePlacer()
  gauge?: Gauge
  /** The trial that was last made, the layout that it belongs to, and the frames since. */
  trial = -1
  revision = 0
  wait = 0
  /** Rounds of trials so far. */
  lap = 0
  /** Whether the scene has changed since `ready` last measured it, and whether it did so in the last frame. */
  doubtful = true
  measuring = false

  dispose(): void {
    this.gauge?.dispose()
  }
}

/** `references: 'auto'`: chooses each frame's trials, makes them on the GPU, and follows what they find. */
export class AutoLayout {
  /** The trials of this frame: the first, and the one after the last. */
  first = 0
  end = 0

  /** What the first of a trial's two views gave. */
  private firstError = 0
  private readonly history: () => History
  private readonly workload = {} as Workload

  constructor(
    private readonly context: Context,
    private readonly plan: Plan,
    private readonly synthesiser: Synthesiser,
  ) {
    this.history = context.perCamera(() => new History())
  }

  /** The ends of the camera's trials, in pairs. */
  get trials(): readonly number[] {
    return this.history().placer.trials
  }

  get menders(): number {
    return this.history().placer.menders
  }

  /** How many views each of this frame's trials draws. */
  get samples(): number {
    return this.history().measuring && this.context.frame.camera.synthesised ? 2 : 1
  }

  /**
   * A view that a trial draws: the middle of its gap and the next one, by turns. A regular pattern can look right in one
   * view by landing on whole pixels, but not in both.
   */
  viewOf(trial: number, sample: number): number {
    const { trials } = this
    const right = trials[2 * trial + 1]
    return Math.min(((trials[2 * trial] + right) >> 1) + ((this.history().lap + sample) & 1), right - 1)
  }

  /** Fills in the plan's drawn views. */
  choose({ camera, opaque, environment }: Frame): void {
    const { plan, workload } = this
    const { Shadow, AmbientOcclusion } = this.context.tables
    const { placer, gauge, trial, revision } = this.history()
    if (gauge?.poll() && revision === placer.revision && trial >= 0) {
      placer.report(trial, gauge.error)
      placer.review(false)
    }
    workload.pixels = camera.width * camera.height
    workload.triangles = opaque.triangles
    workload.draws = opaque.drawCount
    workload.antialias = camera.samples > 0
    workload.environment = environment !== null
    workload.shadows = Shadow.entities.length > 0
    workload.occlusion = AmbientOcclusion.has(camera.entity)
    workload.direct = plan.direct
    placer.follow(plan.rig.views, camera.spread, synthesisShare(workload))
    for (let i = 0; i < placer.drawn.length; i++) plan.drawn[i] = placer.drawn[i]
    plan.drawn.length = placer.drawn.length
  }

  /** Sets `first` and `end`. `changed` says whether the opaque scene looks other than in the last frame. */
  chooseTrials({ blocking, camera }: Frame, changed: boolean): void {
    const history = this.history()
    const { placer, measuring } = history
    const count = placer.trials.length / 2
    const moved = history.revision !== placer.revision
    history.doubtful ||= changed && !measuring
    history.measuring = blocking && count > 0 && (moved || history.doubtful)
    if (history.measuring) {
      if (!measuring) placer.trust()
      history.doubtful = false
      history.lap = 0
      history.revision = placer.revision
      // While every view is drawn, only two are kept as references.
      this.first = camera.synthesised ? 0 : count >> 1
      this.end = camera.synthesised ? count : this.first + 1
      return this.context.unfinished()
    }
    if (blocking || !changed || count === 0 || history.gauge?.busy) return
    if (placer.informed && ++history.wait * this.plan.rig.views < VIEWS_PER_TRIAL) return
    history.wait = 0
    history.revision = placer.revision
    this.first = history.trial = (history.trial + 1) % count
    this.end = this.first + 1
    if (this.first === 0) history.lap++
  }

  /** Compares the view that has just been drawn, a trial's middle, with what synthesis makes of it. */
  measure(frame: Frame, maps: ReferenceMaps, trial: number): void {
    const history = this.history()
    const { placer } = history
    const gauge = (history.gauge ??= new Gauge(this.context.device))
    this.synthesiser.compare(frame, maps, gauge.target)
    if (!history.measuring) return gauge.request()
    let error = gauge.readNow()
    if (this.samples > 1 && this.viewOf(trial, 0) !== this.viewOf(trial, 1)) {
      if (frame.view.index === this.viewOf(trial, 0)) return void (this.firstError = error)
      error = (error + this.firstError) / 2
    }
    if (frame.camera.synthesised) placer.report(trial, error)
    else for (let i = 0; i < placer.trials.length / 2; i++) placer.report(i, error)
    history.trial = -1
    if (trial === this.end - 1) placer.review(true)
  }
}
