import type { Frame } from '../../src/frame/frame.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { errorAt } from './auto.ts'
import { Gauge } from './gauge.ts'
import { LayerPainter } from './layer-painter.ts'
import type { Plan } from './plan.ts'
import type { ReferenceCache } from './reference-cache.ts'
import type { ReferenceMaps } from './reference-maps.ts'
import type { Synthesiser } from './synthesiser.ts'

/** Sharing ends at a trial with more error than the first, and begins again after a round with less than the second. */
const LIMIT = errorAt(39)
const AIM = errorAt(40)
const FRAMES_PER_TRIAL = 4

/** What is known of how well one camera's layer can be synthesised. */
class Verdict {
  gauge?: Gauge
  trusted = true
  /** Trials that have passed in a row, the gap that was last tried, and the frames since. */
  passes = 0
  gap = 0
  wait = 0

  take(error: number, gaps: number): void {
    this.passes = error > AIM ? 0 : this.passes + 1
    this.trusted = error <= LIMIT && (this.trusted || this.passes >= gaps)
  }

  dispose(): void {
    this.gauge?.dispose()
  }
}

/**
 * Blended things for the references only. Each keeps them as a layer, with the depth of the nearest, and the other views'
 * layers are synthesised as their opaque pictures are. That is wrong where things at different depths show through each
 * other, so trials measure it, and where it is too wrong every view draws its own.
 */
export class SharedLayer {
  /** The references' layers. Null in a frame that keeps none. */
  maps: ReferenceMaps | null = null
  /** The views that are compared with their drawn layers in this frame. They are made before the others. */
  readonly trials: number[] = []
  trialCount = 0

  private readonly painter: LayerPainter
  private readonly depths: SizeCache<TextureTarget>
  private readonly verdict: () => Verdict
  private gaps = 0

  constructor(
    private readonly context: Context,
    private readonly plan: Plan,
    private readonly references: ReferenceCache,
    private readonly synthesiser: Synthesiser,
  ) {
    const { device } = context
    this.painter = new LayerPainter(context, synthesiser)
    this.depths = device.transient({ memory: 'multiview', colors: [], depth: device.viewDepth })
    this.verdict = context.perCamera(() => new Verdict())
  }

  /** Starts a camera. `wanted` is whether all of its views are finished in this frame, under `'auto'`. */
  begin(frame: Frame, wanted: boolean): void {
    const { plan } = this
    const { camera, translucent, refracting, blocking } = frame
    this.maps = null
    this.trialCount = 0
    // What glass shows depends on the eye.
    if (!wanted || plan.direct || camera.raw || translucent.count === 0 || refracting.unsortedCount > 0) return
    if (camera.viewCount < 2 * plan.usedCount) return
    this.painter.prepare()
    const verdict = this.verdict()
    const { gauge } = verdict
    this.gaps = plan.middles(this.trials)
    if (gauge?.poll()) verdict.take(gauge.error, this.gaps)
    if (blocking) {
      verdict.trusted = true
      this.trialCount = this.gaps
    } else if (++verdict.wait >= FRAMES_PER_TRIAL && !gauge?.busy) {
      verdict.wait = 0
      this.trials[0] = this.trials[(verdict.gap = (verdict.gap + 1) % this.gaps)]
      this.trialCount = 1
    }
    // Asked for in every frame, so that they are not freed between trials.
    const maps = this.references.mapsFor(frame, true)
    this.depths.at(plan.width, plan.height)
    if (verdict.trusted || this.trialCount > 0) this.maps = maps
  }

  /** Whether the view at `index` draws its blended things, and so needs its depth. */
  draws(index: number): boolean {
    return !this.maps || !this.verdict().trusted || this.plan.layerOf(index) >= 0 || this.isTrial(index)
  }

  /** Lays the blended things, which lie within `clip`, over the frame's view. False if it must draw its own. */
  supply(frame: Frame, clip: Float64Array): boolean {
    const { maps, painter, references, synthesiser } = this
    if (!maps) return false
    const { device } = this.context
    const { view } = frame
    const layer = this.plan.layerOf(view.index)
    if (layer >= 0) {
      const color = painter.paint(frame, clip)
      const depth = this.depths.at(view.width, view.height)
      painter.paintDepth(frame, depth)
      references.keepLayer(maps, layer, color, depth.depth as GpuTexture)
    } else if (this.isTrial(view.index)) this.measure(frame, maps, painter.paint(frame, clip))
    if (layer < 0 && !this.verdict().trusted) return false
    device.clip = clip
    synthesiser.overlay(frame, maps)
    device.clip = null
    return true
  }

  private isTrial(index: number): boolean {
    for (let i = 0; i < this.trialCount; i++) if (this.trials[i] === index) return true
    return false
  }

  private measure(frame: Frame, maps: ReferenceMaps, drawn: TextureTarget): void {
    const verdict = this.verdict()
    const gauge = (verdict.gauge ??= new Gauge(this.context.device))
    this.synthesiser.compare(frame, maps, gauge.target, drawn.colors[0])
    if (frame.blocking) verdict.take(gauge.readNow(), Infinity)
    else gauge.request()
  }
}
