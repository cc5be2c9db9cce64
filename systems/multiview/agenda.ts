import { LIMITS } from '../../src/base/limits.ts'
import type { Quilt } from '../../src/frame/contracts.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { CHANGE, ChangeWatch, Seen } from './change-watch.ts'
import { Damage } from './damage.ts'
import { KeptViews } from './kept-views.ts'
import type { ViewPlanner } from './planner.ts'
import type { ReferenceCache } from './reference-cache.ts'

const TRANSPARENT = [0, 0, 0, 0]
/** While something moves, each view is drawn once in this many frames. */
const ROUND = 48
/** Frames for which the kept views' memory is held after their last use, so that a camera that stops and starts allocates nothing. */
const LINGER = 120

/** What is kept of one camera. */
class Memory extends Seen {
  /** By view: whether its opaque picture is a drawn one, and whether its tile needs nothing more. */
  readonly exact = new Uint8Array(LIMITS.views)
  readonly final = new Uint8Array(LIMITS.views)
  cursor = 0
  linger = 0
  kept: KeptViews | null = null
  /** The references that `kept` goes with. */
  maps: object | null = null

  dispose(): void {}
}

/** Decides what a multiview camera draws and shows in this frame. Whatever is not on its list stays as it is in the quilt. */
export class Agenda {
  /** One of `CHANGE`. */
  change: number = CHANGE.ALL
  /** Null in a frame that keeps nothing. */
  kept: KeptViews | null = null
  readonly damage: Damage
  /** By view: whether it is drawn into `kept`, and the trial that it is drawn for, or −1. */
  readonly refined = new Uint8Array(LIMITS.views)
  readonly trialOf = new Int8Array(LIMITS.views)
  /** The views that were synthesised, and those that were drawn only for a trial. */
  synthesised = 0
  checked = 0

  private readonly watch: ChangeWatch
  private readonly memory: () => Memory
  private readonly stores: SizeCache<KeptViews>
  private seen: Seen | null = null

  constructor(
    private readonly context: Context,
    private readonly planner: ViewPlanner,
    private readonly references: ReferenceCache,
  ) {
    const { device } = context
    this.watch = new ChangeWatch(context)
    this.damage = new Damage(context)
    this.memory = context.perCamera(() => new Memory())
    this.stores = device.bySize((width, height) => new KeptViews(device, width, height, planner.plan))
  }

  draft(frame: Frame): void {
    const { camera, quilt, blocking } = frame
    const { plan, auto } = this.planner
    const layout = this.context.tables.Multiview.store.references[camera.entity]
    this.change = CHANGE.ALL
    this.kept = this.seen = null
    this.synthesised = this.checked = auto.first = auto.end = 0
    this.refined.fill(0)
    this.trialOf.fill(-1)
    if (!quilt) return

    // A display that shows one view may want its depth as well, which is not kept.
    if (layout !== 'all' && !plan.pictures && !camera.request && quilt.count > 1) {
      const memory = (this.seen = this.memory())
      const change = this.assess(frame, quilt, memory)
      if (layout === 'auto') auto.chooseTrials(frame, change >= CHANGE.MESHES)
      // `ready` gives the picture that the layout makes of the scene, whatever came before.
      if (!blocking) this.change = change
      if (camera.synthesised) this.listSynthesised(frame, quilt, memory)
      else if (this.change === CHANGE.NONE) camera.viewCount = 0
      else this.listDrawn(frame)
    }
    if (this.change !== CHANGE.ALL) return
    // It spares a tiled GPU from loading the last frame's views.
    this.context.device.setTarget(quilt.target)
    this.context.device.clear(TRANSPARENT)
  }

  /** Call it after the camera's last view. */
  close(): void {
    if (this.seen) this.seen.finished = this.context.isFinished()
  }

  private assess(frame: Frame, quilt: Quilt, memory: Memory): number {
    const { plan } = this.planner
    const { snapshot } = memory
    snapshot.thing(quilt.target)
    snapshot.thing(quilt.columns)
    snapshot.thing(frame.camera.synthesised && this.references.mapsFor(frame))
    snapshot.list(plan.drawn)
    const change = this.watch.assess(frame, memory)
    if (change !== CHANGE.MESHES) return change
    this.damage.gather(frame)
    if (!this.damage.shade.empty) return change
    // What changed may be blended, or cast its shadow on something that is.
    return frame.translucent.count > 0 || hadTranslucent(frame) || memory.viewsChanged ? CHANGE.VIEWS : CHANGE.NONE
  }

  /** Every view is drawn. A trial's middle goes last, so that the two around it are there by then. */
  private listDrawn(frame: Frame): void {
    const { auto, plan } = this.planner
    const { views, viewCount } = frame.camera
    if (this.context.tables.Multiview.store.references[frame.camera.entity] !== 'auto' || !auto.trials.length) return
    plan.sourceCount = 2
    // Asked for in every frame, so that they are not freed between trials.
    this.references.mapsFor(frame)
    if (auto.first === auto.end) return
    for (let i = 0; i < 2; i++) plan.slopes[i] = plan.viewSlopes[auto.trials[2 * auto.first + i]]
    const middle = auto.middleOf(auto.first)
    this.trialOf[middle] = auto.first
    views[middle] = views[viewCount - 1]
    views[viewCount - 1] = this.planner.views[middle]
  }

  private listSynthesised(frame: Frame, quilt: Quilt, memory: Memory): void {
    const { camera } = frame
    const { auto, plan, views } = this.planner
    const { change } = this
    if (change >= CHANGE.MESHES) memory.exact.fill(0)
    if (change >= CHANGE.VIEWS) memory.final.fill(0)
    if (change < CHANGE.MESHES) camera.referenceCount = 0
    this.holdStore(frame, quilt, memory)

    for (let trial = auto.first; trial < auto.end; trial++) {
      this.trialOf[auto.middleOf(trial)] = trial
      camera.references[camera.referenceCount++] = views[auto.middleOf(trial)]
      this.checked++
    }
    camera.viewCount = 0
    if (change !== CHANGE.ALL) this.listRefined(frame, quilt.count, memory)
    if (change === CHANGE.NONE) return
    // The references' own views go first, since the others take their glow from them.
    for (let i = 0; i < plan.drawn.length; i++) camera.views[camera.viewCount++] = views[plan.drawn[i]]
    for (let i = 0; i < quilt.count; i++) if (!plan.drawn.includes(i)) camera.views[camera.viewCount++] = views[i]
  }

  /** Draws some of the views that are synthesised so far. At rest it spends on that what the references would cost. */
  private listRefined({ camera }: Frame, count: number, memory: Memory): void {
    const { plan, views } = this.planner
    const resting = this.change === CHANGE.NONE
    let budget = resting ? plan.drawn.length : Math.ceil(count / ROUND)
    for (let step = 0; step < count && budget > 0; step++) {
      const index = (memory.cursor = (memory.cursor + 1) % count)
      if (resting ? memory.final[index] : memory.exact[index]) continue
      budget--
      if (resting) camera.views[camera.viewCount++] = views[index]
      if (resting) memory.final[index] = 1
      if (memory.exact[index]) continue
      memory.exact[index] = this.refined[index] = 1
      if (this.trialOf[index] < 0) camera.references[camera.referenceCount++] = views[index]
      else this.checked--
    }
  }

  private holdStore(frame: Frame, { target }: Quilt, memory: Memory): void {
    const fresh = this.change === CHANGE.ALL
    const maps = this.references.mapsFor(frame)
    memory.linger = !fresh ? LINGER : memory.maps === maps ? memory.linger - 1 : 0
    const kept = memory.linger > 0 ? this.stores.at(target.width, target.height, maps) : null
    if (kept !== memory.kept) memory.exact.fill(0)
    memory.kept = kept
    memory.maps = maps
    if (fresh) kept?.stored.fill(0)
    else this.kept = kept
  }
}

function hadTranslucent({ changes }: Frame): boolean {
  for (let i = 0; i < changes.count; i++)
    if (changes.oldFlags[i] !== 0 && !(changes.oldFlags[i] & INSTANCE.OPAQUE)) return true
  return false
}
