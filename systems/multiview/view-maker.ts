import type { Frame } from '../../src/frame/frame.ts'
import type { Rect } from '../../src/gpu/rect.ts'
import type { Context } from '../../src/runtime/system.ts'
import { INSTANCE } from '../../src/scene/instances.ts'
import { Agenda } from './agenda.ts'
import { AutoLayout } from './auto-layout.ts'
import { CHANGE } from './change-watch.ts'
import { EDGE_PIXELS } from './damage.ts'
import { cropFrustum, Footprint } from './footprint.ts'
import { SharedGlow } from './glow.ts'
import type { KeptViews } from './kept-views.ts'
import { PictureReader } from './picture-reader.ts'
import { Plan } from './plan.ts'
import { ViewPlanner } from './planner.ts'
import { ReferenceCache } from './reference-cache.ts'
import { SharedLayer } from './shared-layer.ts'
import { Synthesiser } from './synthesiser.ts'

const NOTHING = [0, 0, 0, 0]
const EVERYTHING = [1, 1, 1, 1]
/** Pixels around the boxes of blended things, for lines that are drawn wider than their boxes. */
const BLENDED_PADDING = 4
/** Parallax is kept four texels at a time, and a clip is rounded outwards. */
const QUAD_PADDING = 5

/** Carries out a camera's agenda. It is what this pass's systems have in common. */
export class ViewMaker {
  readonly plan = new Plan()
  readonly planner: ViewPlanner
  readonly agenda: Agenda

  private readonly references: ReferenceCache
  private readonly synthesiser: Synthesiser
  private readonly glow: SharedGlow
  private readonly layer: SharedLayer
  /** Whether anything but blended things reads the depth of a view. */
  private othersNeedDepth = false
  private reader?: PictureReader
  /** Where the camera's blended things are. */
  private readonly blended = new Footprint()
  private readonly clip = new Float64Array(4)
  private readonly rect: Rect = { x: 0, y: 0, width: 0, height: 0 }
  private readonly solid: Rect = { ...this.rect }
  private synthesisedBefore = 0

  constructor(private readonly context: Context) {
    const { plan } = this
    this.references = new ReferenceCache(context, plan)
    this.synthesiser = new Synthesiser(context.device, plan)
    this.glow = new SharedGlow(context, plan)
    this.layer = new SharedLayer(context, plan, this.references, this.synthesiser)
    this.planner = new ViewPlanner(context, plan, new AutoLayout(context, plan, this.synthesiser))
    this.agenda = new Agenda(context, this.planner, this.references)
  }

  begin(frame: Frame): void {
    const { agenda, layer } = this
    const { counts, passes, tables } = this.context
    const { camera, translucent, quilt } = frame
    this.synthesisedBefore = counts.synthesisedViews
    agenda.draft(frame)
    this.glow.begin()
    const auto = quilt !== null && tables.Multiview.store.references[camera.entity] === 'auto'
    layer.begin(frame, auto && camera.synthesised && agenda.change !== CHANGE.NONE)
    agenda.advance(camera, layer.trials, layer.trialCount)
    this.blended.reset(camera)
    if (!camera.synthesised || translucent.count === 0) return
    if (!quilt || !translucent.enclose(this.blended)) this.blended.fill()
    translucent.supplied = true
    this.othersNeedDepth = passes.viewsNeed('depth')
    translucent.supplied = false
  }

  /** Limits the drawing of a reference to what has changed in it. With `apron`, also to what its occlusion looks at from there. */
  clipReference(frame: Frame, apron: boolean): void {
    const { change, damage, whole } = this.agenda
    if (change !== CHANGE.MESHES) return
    const { camera, view, opaque } = frame
    const layer = this.layerOf(frame)
    const clipped = layer >= 0 && !whole[layer]
    if (!clipped && !apron) return
    if (clipped) {
      const padding = damage.padding + (apron ? damage.apron : 0) + QUAD_PADDING
      this.context.device.clip = this.clipTo(damage.shade, frame, padding, this.plan.margin)
    }
    const frustum = clipped ? cropFrustum(view, this.clip) : frame.frustum
    opaque.collectNearToFar(frustum, INSTANCE.OPAQUE, camera.layers, camera.center)
  }

  /** Takes what has just been drawn: a reference, a trial's middle, or a view to keep. */
  keep(frame: Frame): void {
    const { agenda, references, planner } = this
    const { device } = this.context
    const { camera, view, surface } = frame
    const { kept, damage } = agenda
    const layer = this.layerOf(frame)
    if (layer >= 0 && kept) {
      device.clip = null
      device.setTarget(kept.changedTargets[layer])
      device.clear(agenda.whole[layer] ? EVERYTHING : NOTHING)
    }
    if (layer >= 0 && kept && !agenda.whole[layer]) {
      device.clip = this.clipTo(damage.shade, frame, damage.padding, this.plan.margin)
      return references.update(frame, layer, kept)
    }
    if (layer >= 0) return references.keep(frame, layer)

    const { auto } = planner
    if (!camera.synthesised && auto.first < auto.end) {
      const end = auto.trials.indexOf(view.index, 2 * auto.first) - 2 * auto.first
      if (end === 0 || end === 1) references.keep(frame, end)
    }
    if (agenda.trialOf[view.index] >= 0) auto.measure(frame, references.mapsFor(frame), agenda.trialOf[view.index])
    if (!kept || !agenda.refined[view.index]) return
    references.keepColor(frame, kept.target, view.rect)
    if (this.plan.needsDepth) device.copy(surface.colorDepthTarget, 'depth')
    kept.stored[view.index] = 1
  }

  /** Makes the frame's view: in its tile on the direct path, or else in a surface. */
  synthesise(frame: Frame): void {
    const { plan, synthesiser, agenda } = this
    const { camera, view } = frame
    if (plan.pictures && view === camera.views[0]) {
      this.reader ??= new PictureReader(this.context.device, plan, this.references)
      this.reader.read(frame, plan.pictures)
    }
    if (agenda.kept) this.showKept(frame, agenda.kept)
    else {
      const maps = this.references.mapsFor(frame)
      // Outside pictures always take the direct path, so a system that wants their depth needs a draw of its own.
      if (!plan.direct || plan.needsDepth) {
        synthesiser.beginSurface(frame)
        const { colorTarget, colorDepthTarget } = frame.surface
        const depth = this.needsDepth(frame)
        synthesiser.draw(frame, maps, depth ? colorDepthTarget : colorTarget, undefined, depth)
      }
      if (plan.direct) synthesiser.draw(frame, maps, view.target, view.rect, false)
      if (plan.pictures || !synthesiser.isCopy(frame)) agenda.synthesised++
    }
    this.glow.supply(frame)
  }

  /** Supplies the view's blended things, or limits their drawing, and the layer that they are drawn in, to where they are. */
  beginTranslucent(frame: Frame): void {
    const clip = this.clipTo(this.blended, frame, BLENDED_PADDING, 0)
    if ((frame.translucent.supplied = this.layer.supply(frame, clip))) return
    this.context.device.clip = clip
    this.synthesiser.spreadDepth(frame)
  }

  keepGlow(frame: Frame): void {
    if (this.agenda.change !== CHANGE.NONE)
      this.glow.keep(frame, this.references.mapsFor(frame), this.layer.maps, this.blended)
  }

  end(): void {
    const { counts, device } = this.context
    const { agenda } = this
    device.clip = null
    agenda.close()
    counts.synthesisedViews = this.synthesisedBefore + agenda.synthesised
    counts.referenceViews -= agenda.checked
    counts.checkViews += agenda.checked
  }

  private showKept(frame: Frame, kept: KeptViews): void {
    const { plan, synthesiser, agenda, rect, solid } = this
    const { device } = this.context
    const { view } = frame
    const { damage } = agenda
    const maps = this.references.mapsFor(frame)
    const slope = plan.viewSlopes[view.index]
    const damaged =
      agenda.change === CHANGE.MESHES &&
      !agenda.refined[view.index] &&
      damage.shade.rectAt(slope, damage.padding, 0, view.width, rect)
    if ((damaged || !kept.stored[view.index]) && !synthesiser.isCopy(frame)) agenda.synthesised++
    if (!kept.stored[view.index]) synthesiser.draw(frame, maps, kept.target, view.rect, plan.needsDepth)
    else if (damaged) {
      damage.solid.rectAt(slope, EDGE_PIXELS, 0, view.width, solid)
      synthesiser.update(frame, maps, kept, rect, solid, damage.solid.parallaxes)
    }
    kept.stored[view.index] = 1

    if (plan.direct) device.setTarget(view.target, view.rect)
    else {
      synthesiser.beginSurface(frame)
      device.setTarget(frame.surface.colorDepthTarget)
    }
    device.copy(kept.target, 0, view.rect)
    if (this.needsDepth(frame)) device.copy(kept.target, 'depth', view.rect)
  }

  private needsDepth({ view }: Frame): boolean {
    return this.plan.needsDepth && (this.othersNeedDepth || this.layer.draws(view.index))
  }

  /** The layer of the view being drawn, or −1 if it is no reference. */
  private layerOf({ camera, view }: Frame): number {
    return camera.synthesised ? this.planner.references.indexOf(view) : -1
  }

  private clipTo(footprint: Footprint, { view }: Frame, padding: number, margin: number): Float64Array {
    const { rect, clip } = this
    footprint.rectAt(this.plan.viewSlopes[view.index], padding, margin, view.width, rect)
    clip[0] = rect.x / view.width
    clip[1] = rect.y / view.height
    clip[2] = (rect.x + rect.width) / view.width
    clip[3] = (rect.y + rect.height) / view.height
    return clip
  }
}
