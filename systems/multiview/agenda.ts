import { LIMITS } from '../../src/base/limits.ts'
import type { Quilt } from '../../src/frame/contracts.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import type { CameraState } from '../../src/view/camera-state.ts'
import { CHANGE, ChangeWatch, Seen } from './change-watch.ts'
import { Damage } from './damage.ts'
import { KeptViews } from './kept-views.ts'
import { evenLayout } from './layouts.ts'
import type { ViewPlanner } from './planner.ts'
import type { ReferenceCache } from './reference-cache.ts'

const TRANSPARENT = [0, 0, 0, 0]
/** While something moves, each view is drawn once in this many frames. */
const ROUND = 48
/** Frames for which the kept views' memory is held after their last use, so that a camera that stops and starts allocates nothing. */
const LINGER = 120
/** Frames for which a camera that draws every view must be still, before it begins to keep them. */
const PAUSE = 4
/** Such a camera mends its views by synthesis while the changed meshes cover at most this share of one. */
const MENDING_SHARE = 0.15
/** Half of the references do for changed meshes within these shares, the second for such a camera, and up to this slope apart. */
const THINNING_SHARE = 0.05
const ROUGH_THINNING_SHARE = 0.03
const WIDEST_GAP = 0.23
/** A share that has been met grows by this factor, so that a mover near it does not switch to and fro. */
const SLACK = 1.4

/** What is kept of one camera. */
class Memory extends Seen {
  /** By view: whether its opaque picture is a drawn one, and whether its tile needs nothing more. */
  readonly exact = new Uint8Array(LIMITS.views)
  readonly final = new Uint8Array(LIMITS.views)
  /** By layer: whether the reference has missed a change. */
  readonly stale = new Uint8Array(LIMITS.views)
  thinned = false
  /** Frames since everything last changed, and whether a camera that would draw every view now mends kept ones. */
  still = 0
  mending = false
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
  /** By layer: whether the reference is drawn whole, though only some meshes changed. */
  readonly whole = new Uint8Array(LIMITS.views)
  /** The views that were synthesised, and those that were drawn only for a trial. */
  synthesised = 0
  checked = 0

  private readonly watch: ChangeWatch
  private readonly memory: () => Memory
  private readonly stores: SizeCache<KeptViews>
  private readonly rect = { x: 0, y: 0, width: 0, height: 0 }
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
    const { plan } = this.planner
    const layout = this.context.tables.Multiview.store.references[camera.entity]
    this.change = CHANGE.ALL
    this.kept = this.seen = null
    this.synthesised = this.checked = this.planner.auto.first = this.planner.auto.end = 0
    this.refined.fill(0)
    this.trialOf.fill(-1)
    if (!quilt) return

    // A display that shows one view may want its depth as well, which is not kept.
    if (layout !== 'all' && !plan.pictures && !camera.request && quilt.count > 1) {
      const memory = (this.seen = this.memory())
      const change = this.assess(frame, quilt, memory)
      // `ready` gives the picture that the layout makes of the scene, whatever came before.
      if (!blocking) this.change = change
      if (layout === 'auto') this.adapt(frame, memory, change)
      else memory.mending = memory.thinned = false
      if (camera.synthesised) this.listSynthesised(frame, quilt, memory)
      else this.listDrawn(frame, memory)
    }
    if (this.change !== CHANGE.ALL) return
    // It spares a tiled GPU from loading the last frame's views.
    this.context.device.setTarget(quilt.target)
    this.context.device.clear(TRANSPARENT)
  }

  /** Has `count` of the listed `views` made straight after the references' own. */
  advance(camera: CameraState, views: readonly number[], count: number): void {
    const first = this.planner.plan.usedCount
    for (let i = 0; i < count; i++) {
      const view = this.planner.views[views[i]]
      camera.views[camera.views.indexOf(view)] = camera.views[first + i]
      camera.views[first + i] = view
    }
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

  /** Fits the references of `'auto'` to what has changed. `found` is that change, even in a frame that `ready` draws afresh. */
  private adapt(frame: Frame, memory: Memory, found: number): void {
    const { plan, auto } = this.planner
    const { change } = this
    memory.still = change === CHANGE.ALL ? 0 : memory.still + 1
    const share = change === CHANGE.ALL ? Infinity : change === CHANGE.MESHES ? this.solidShare(frame) : 0
    // Synthesis that is too rough for whole views will do for the small part of them that a change reaches.
    const mayMend = share <= MENDING_SHARE * (memory.mending ? SLACK : 1) && auto.menders > 0 && memory.still > PAUSE
    memory.mending = mayMend && (memory.mending || change !== CHANGE.NONE)
    if (memory.mending) {
      evenLayout(plan.drawn, auto.menders, plan.rig.views)
      this.planner.placeReferences(frame)
    }
    const thinning = (memory.mending ? ROUGH_THINNING_SHARE : THINNING_SHARE) * (memory.thinned ? SLACK : 1)
    if (change >= CHANGE.MESHES) memory.thinned = share <= thinning && this.canThin(memory)
    plan.thinned = memory.thinned &&= frame.camera.synthesised
    if (!memory.mending && !plan.thinned) auto.chooseTrials(frame, found >= CHANGE.MESHES)
  }

  /** The share of the middle view in which the changed meshes are or were. */
  private solidShare({ camera: { width, height } }: Frame): number {
    const { rect } = this
    this.damage.solid.rectAt(0, 0, 0, width, rect)
    return (rect.width * rect.height) / (width * height)
  }

  private canThin({ kept }: Memory): boolean {
    const { slopes, sourceCount, viewCount } = this.planner.plan
    // A view that is not kept yet must be synthesised whole.
    if (kept?.stored.lastIndexOf(0, viewCount - 1) !== -1) return false
    for (let i = 2; i < sourceCount; i += 2) if (slopes[i] - slopes[i - 2] > WIDEST_GAP) return false
    return sourceCount > 2
  }

  /** Every view is drawn. A trial's middle goes last, so that the two around it are there by then. */
  private listDrawn(frame: Frame, memory: Memory): void {
    const { auto, plan } = this.planner
    const { views, viewCount } = frame.camera
    memory.kept = memory.maps = null
    if (this.change === CHANGE.NONE) return void (frame.camera.viewCount = 0)
    this.change = CHANGE.ALL
    if (this.context.tables.Multiview.store.references[frame.camera.entity] !== 'auto' || !auto.trials.length) return
    plan.sourceCount = 2
    // Asked for in every frame, so that they are not freed between trials.
    this.references.mapsFor(frame)
    if (auto.first === auto.end) return
    for (let i = 0; i < 2; i++) plan.slopes[i] = plan.viewSlopes[auto.trials[2 * auto.first + i]]
    const middle = auto.viewOf(auto.first, 0)
    this.trialOf[middle] = auto.first
    views[middle] = views[viewCount - 1]
    views[viewCount - 1] = this.planner.views[middle]
  }

  private listSynthesised(frame: Frame, quilt: Quilt, memory: Memory): void {
    const { camera } = frame
    const { auto, plan, views } = this.planner
    // The first frame that mends has nothing to mend: it draws every view, and keeps them.
    const founding = memory.mending && memory.kept === null
    if (founding) {
      this.change = CHANGE.MESHES
      this.damage.gather(frame)
      memory.stale.fill(1)
    }
    const { change } = this
    if (change >= CHANGE.MESHES) memory.exact.fill(0)
    if (change >= CHANGE.VIEWS) memory.final.fill(0)
    this.holdStore(frame, quilt, memory)
    camera.referenceCount = 0
    if (change >= CHANGE.MESHES) this.listReferences(frame, memory)

    for (let trial = auto.first; trial < auto.end; trial++) {
      for (let sample = 0; sample < auto.samples; sample++) {
        const index = auto.viewOf(trial, sample)
        if (this.trialOf[index] >= 0) continue
        this.trialOf[index] = trial
        camera.references[camera.referenceCount++] = views[index]
        this.checked++
      }
    }
    camera.viewCount = 0
    if (change !== CHANGE.ALL) this.listRefined(frame, quilt.count, memory, founding)
    if (change === CHANGE.NONE) return
    // The references' own views go first, since the others take their glow from them.
    for (let i = 0; i < quilt.count; i++) if (plan.layerOf(i) >= 0) camera.views[camera.viewCount++] = views[i]
    for (let i = 0; i < quilt.count; i++) if (plan.layerOf(i) < 0) camera.views[camera.viewCount++] = views[i]
  }

  private listReferences({ camera }: Frame, { stale, exact }: Memory): void {
    const { plan, references } = this.planner
    for (let layer = 0; layer < plan.sourceCount; layer++) {
      this.whole[layer] = stale[layer]
      stale[layer] = plan.uses(layer) ? 0 : 1
      if (stale[layer]) continue
      camera.references[camera.referenceCount++] = references[layer]
      // Its own view is a copy of it.
      if (plan.margin === 0) exact[plan.drawn[layer]] = 1
      if (this.whole[layer] && this.kept) this.kept.stored[plan.drawn[layer]] = 0
    }
  }

  /** Draws some of the views that are synthesised so far. At rest it spends on that what the references would cost. */
  private listRefined({ camera }: Frame, count: number, memory: Memory, all: boolean): void {
    const { plan, views } = this.planner
    const resting = this.change === CHANGE.NONE
    let budget = all ? count : resting ? plan.drawn.length : Math.ceil(count / ROUND)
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
