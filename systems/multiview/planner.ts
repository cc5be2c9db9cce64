import type { Quilt } from '../../src/frame/contracts.ts'
import type { Frame } from '../../src/frame/frame.ts'
import type { Context } from '../../src/runtime/system.ts'
import { View } from '../../src/view/view.ts'
import type { AutoLayout } from './auto-layout.ts'
import { planEyePair } from './eye-pair.ts'
import { fixedLayout, keepNeeded } from './layouts.ts'
import type { Plan } from './plan.ts'
import { parallaxAt } from './rig.ts'

/** The slope from a view to its nearest reference beyond which a named layout is too sparse for most scenes: about 6°. */
const SPARSE = 0.1

/** Fills in a camera's views, its references, and the plan that the later stages follow. */
export class ViewPlanner {
  /** The views that are shown, from the left, and the references, by layer. */
  readonly views: View[] = []
  readonly references: View[] = []

  private readonly warned: () => Set<unknown> & { dispose(): void }

  constructor(
    private readonly context: Context,
    readonly plan: Plan,
    readonly auto: AutoLayout,
  ) {
    // SUBPIXEL_BITS cannot tell: drivers that have 8 of them report 4 too.
    plan.rig.rounding = context.device.capabilities.swiftShader ? 1 / 32 : 0
    this.warned = context.perCamera(() => Object.assign(new Set(), { dispose(): void {} }))
  }

  /** Before culling: the views, and how far they and the references see. */
  placeViews({ camera }: Frame, quilt: Quilt): void {
    const { first, views } = quilt
    const { plan } = this
    const { rig, drawn } = plan
    const { tables, device } = this.context
    const { viewCone, focusDistance, references, pictures } = tables.Multiview.store
    const e = camera.entity
    rig.views = views
    rig.viewCone = viewCone[e]
    camera.focus = focusDistance[e]
    camera.spread = rig.slopeOf(views - 1)
    camera.viewCount = quilt.count
    for (let i = 0; i < camera.viewCount; i++) {
      const view = (camera.views[i] = this.views[i] ??= new View())
      rig.place(view, camera, first + i, 0)
      view.target = quilt.target
      view.rect.x = (i % quilt.columns) * quilt.tileWidth
      view.rect.y = Math.floor(i / quilt.columns) * quilt.tileHeight
      view.rect.width = quilt.tileWidth
      view.rect.height = quilt.tileHeight
    }

    plan.margin = 0
    plan.thinned = false
    plan.pictures = pictures[e]?.kind === 'depthPictures' ? pictures[e] : null
    camera.synthesised = plan.pictures !== null
    plan.viewCount = views
    for (let i = 0; i < views; i++) plan.viewSlopes[i] = plan.slopeAt(rig.positionOf(i))
    const warned = this.warned()
    if (plan.pictures || references[e] === 'auto') return
    fixedLayout(drawn, references[e], views)
    // A display can ask for fewer views than the list was written for.
    if (drawn.length === 0) fixedLayout(drawn, 'all', views)
    if (typeof references[e] === 'string' && !warned.has(references[e]) && this.warnIfSparse(e))
      warned.add(references[e])
    const room = Math.floor((device.capabilities.maxSize - camera.width) / 2)
    plan.margin = Math.min(rig.marginFor(camera, drawn[0], drawn[drawn.length - 1]), room)
    camera.margin = 1 + (2 * plan.margin) / camera.width
  }

  /** After culling: what the views are made from. */
  chooseSources(frame: Frame, quilt: Quilt): void {
    const { first } = quilt
    const { plan } = this
    const { rig, drawn, pictures, slopes, parallaxes } = plan
    const { camera } = frame
    plan.direct = pictures !== null || this.needsOnlyToneMapping(frame)
    plan.needsDepth = this.context.passes.viewsNeed('depth') && (pictures !== null || !plan.direct)
    plan.width = camera.width + 2 * plan.margin
    plan.height = camera.height
    // A disparity is a parallax times the slope across the whole row.
    const unit = pictures && !pictures.distance ? Math.max(2 * rig.slopeAt(1), 1e-3) : 1
    const backdrop = !camera.orthographic ? Infinity : pictures ? camera.far : backdropDistance(frame)
    parallaxes[0] = unit * parallaxAt(camera, camera.near)
    parallaxes[1] = unit * parallaxAt(camera, camera.far)
    parallaxes[2] = unit * parallaxAt(camera, backdrop)
    if (pictures) {
      camera.direct = true
      plan.sourceCount = pictures.pictures.length
      for (let i = 0; i < plan.sourceCount; i++) slopes[i] = plan.slopeAt(pictures.pictures[i].position)
      return
    }

    if (rig.views === 1) return
    if (this.context.tables.Multiview.store.references[camera.entity] === 'auto') this.auto.choose(frame)
    keepNeeded(drawn, first, first + camera.viewCount - 1)
    if (drawn.length !== camera.viewCount || drawn[0] !== first) this.placeReferences(frame)
  }

  /** Has the camera synthesise its views from the plan's drawn ones. */
  placeReferences({ camera }: Frame): void {
    const { plan } = this
    const { rig, drawn, slopes } = plan
    camera.synthesised = true
    camera.direct = plan.direct
    camera.referenceCount = plan.sourceCount = drawn.length
    for (let i = 0; i < drawn.length; i++) {
      rig.place((camera.references[i] = this.references[i] ??= new View()), camera, drawn[i], plan.margin)
      slopes[i] = rig.slopeOf(drawn[i])
    }
  }

  /** After culling, for a headset: the left eye is the reference. */
  chooseEye(frame: Frame): void {
    const { camera } = frame
    const { plan, context } = this
    const reference = (this.references[0] ??= new View())
    plan.thinned = false
    if (camera.viewCount !== 2) return
    if (!planEyePair(camera.views[0], camera.views[1], reference, plan, context.device.capabilities.maxSize)) {
      return context.problems.warning("startXr: this headset's eyes are not parallel, so both are drawn.")
    }
    camera.direct = plan.direct = this.needsOnlyToneMapping(frame)
    plan.needsDepth = !plan.direct && context.passes.viewsNeed('depth')
    camera.synthesised = true
    camera.references[0] = reference
    camera.referenceCount = 1
  }

  private warnIfSparse(entity: number): boolean {
    const { drawn, viewSlopes, rig } = this.plan
    let farthest = 0
    for (let view = 0; view < rig.views; view++) {
      let nearest = Infinity
      for (let i = 0; i < drawn.length; i++)
        nearest = Math.min(nearest, Math.abs(viewSlopes[view] - viewSlopes[drawn[i]]))
      farthest = Math.max(farthest, nearest)
    }
    if (farthest <= SPARSE) return false
    const layout = this.context.tables.Multiview.store.references[entity] as string
    this.context.problems.warning(
      `Multiview on entity ${entity}: references '${layout}' draws ${drawn.length} of ${rig.views} views, too few for a ` +
        `viewCone of ${Math.round((rig.viewCone * 180) / Math.PI)}°, so outlines will tear. Use 'auto', or a narrower cone.`,
    )
    return true
  }

  private needsOnlyToneMapping({ camera }: Frame): boolean {
    const { passes } = this.context
    const { rect, width, height } = camera.views[0]
    if (rect.width !== width || rect.height !== height) return false
    return camera.debugView === 'holes' || !(passes.viewsNeed('color') || passes.viewsNeed('depth'))
  }
}

/** Just behind the farthest mesh. At infinity an orthographic camera's background would move without bound. */
function backdropDistance({ camera, opaque, instances }: Frame): number {
  const { viewFromWorld: m, origin } = camera.center
  const { boxes } = instances
  let farthest = camera.focus
  for (let i = 0; i < opaque.count; i++) {
    const at = 6 * opaque.slots[i]
    let distance = 0
    for (let axis = 0; axis < 3; axis++) {
      const back = m[4 * axis + 2]
      distance += Math.abs(back) * boxes[at + 3 + axis] - back * (boxes[at + axis] - origin[axis])
    }
    farthest = Math.max(farthest, distance)
  }
  return Math.min(farthest + 0.01 * (farthest - camera.focus + camera.halfHeight), camera.far)
}
