import type { Frame } from '../../src/frame/frame.ts'
import { AsyncReader } from '../../src/gpu/async-reader.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { Context } from '../../src/runtime/system.ts'
import { ReferencePlacer, synthesisShare, type Workload } from './auto.ts'
import type { Plan } from './plan.ts'
import type { ReferenceMaps } from './reference-maps.ts'
import type { Synthesiser } from './synthesiser.ts'

/** A trial compares this many pixels along each side, whatever the size of a view. */
const GRID = 128
/** One trial is made for this many views that are shown, so that trials cost under 1% of drawing those. */
const VIEWS_PER_TRIAL = 128

/** What is kept of one camera. */
class History {
  readonly placer = new ReferencePlacer()
  target?: TextureTarget
  reader?: AsyncReader
  /** The trial that was last made, the layout that it belongs to, and the frames since. */
  trial = -1
  revision = 0
  wait = 0
  /** Whether the scene has changed since `ready` last measured it, and whether it did so in the last frame. */
  doubtful = true
  measuring = false

  dispose(): void {
    this.target?.dispose()
    this.reader?.dispose()
  }
}

/** `references: 'auto'`: chooses each frame's trials, makes them on the GPU, and follows what they find. */
export class AutoLayout {
  /** The trials of this frame: the first, and the one after the last. */
  first = 0
  end = 0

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

  /** The view that a trial draws. */
  middleOf(trial: number): number {
    const { trials } = this
    return (trials[2 * trial] + trials[2 * trial + 1]) >> 1
  }

  /** Fills in the plan's drawn views. */
  choose({ camera, opaque, environment }: Frame): void {
    const { plan, workload } = this
    const { Shadow, AmbientOcclusion } = this.context.tables
    const { placer, reader, trial, revision } = this.history()
    if (reader?.poll() && revision === placer.revision && trial >= 0) {
      placer.report(trial, errorIn(reader.bytes))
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
      history.revision = placer.revision
      // While every view is drawn, only two are kept as references.
      this.first = camera.synthesised ? 0 : count >> 1
      this.end = camera.synthesised ? count : this.first + 1
      return this.context.unfinished()
    }
    if (blocking || !changed || count === 0 || history.reader?.busy) return
    if (placer.informed && ++history.wait * this.plan.rig.views < VIEWS_PER_TRIAL) return
    history.wait = 0
    history.revision = placer.revision
    this.first = history.trial = (history.trial + 1) % count
    this.end = this.first + 1
  }

  /** Compares the view that has just been drawn, a trial's middle, with what synthesis makes of it. */
  measure(frame: Frame, maps: ReferenceMaps, trial: number): void {
    const { device } = this.context
    const history = this.history()
    const { placer } = history
    history.reader ??= createReader(device)
    history.target ??= device.textureTarget({ memory: 'targets', colors: ['rgba8'] }, GRID, GRID)
    this.synthesiser.compare(frame, maps, history.target)
    if (!history.measuring) return history.reader.request()
    device.read(history.reader.bytes)
    const error = errorIn(history.reader.bytes)
    if (frame.camera.synthesised) placer.report(trial, error)
    else for (let i = 0; i < placer.trials.length / 2; i++) placer.report(i, error)
    // A result that is still on its way is older than this one.
    history.trial = -1
    if (trial === this.end - 1) placer.review(true)
  }
}

function createReader(device: Device): AsyncReader {
  return new AsyncReader(device, new Uint8Array(4 * GRID * GRID))
}

/** The mean square of the red, green and blue differences. */
function errorIn(bytes: Uint8Array): number {
  let sum = 0
  for (let at = 0; at < bytes.length; at += 4) sum += bytes[at] ** 2 + bytes[at + 1] ** 2 + bytes[at + 2] ** 2
  return sum / (3 * GRID * GRID)
}
