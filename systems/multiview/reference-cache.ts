import blocks from '../../shaders/multiview/blocks.glsl'
import bounds from '../../shaders/multiview/bounds.glsl'
import keepColor from '../../shaders/multiview/keep-color.glsl'
import keepParallax from '../../shaders/multiview/keep-parallax.glsl'
import markChanges from '../../shaders/multiview/mark-changes.glsl'
import outline from '../../shaders/multiview/outline.glsl'
import type { Frame } from '../../src/frame/frame.ts'
import { Variants } from '../../src/base/variants.ts'
import type { Command, ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { Rect } from '../../src/gpu/rect.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { KeptViews } from './kept-views.ts'
import type { Plan } from './plan.ts'
import { BLOCK, ReferenceMaps } from './reference-maps.ts'

/** The pixels by which two texels must move apart on the way to the next reference, to lie across an outline. */
const OUTLINE_ALONG_ROW = 0.75
const OUTLINE_ACROSS_ROWS = 2

/** Its nodes tell one camera's kinds of maps apart from each other, and from those of other cameras. */
class Keys extends Variants<never> {
  dispose(): void {}
}

/** Keeps each reference as it is drawn, and prepares it for searching. */
export class ReferenceCache {
  private readonly device: Device
  private readonly keys: () => Keys
  private readonly cache: SizeCache<ReferenceMaps>
  private readonly commands = new Variants<Command<ReferenceCache['props']>>()
  private readonly props = {
    source: null as GpuTexture | null,
    depth: null as GpuTexture | null,
    exactMap: null as GpuTexture | null,
    parallaxMap: null as GpuTexture | null,
    blockMap: null as GpuTexture | null,
    colorMap: null as GpuTexture | null,
    changedMap: null as GpuTexture | null,
    exposure: 1,
    layer: 0,
    direct: false,
    corner: new Float32Array(2),
    parallaxes: new Float32Array(3),
    leastJump: new Float32Array(2),
    shifts: new Float32Array(2),
  }

  constructor(
    context: Context,
    private readonly plan: Plan,
  ) {
    const device = (this.device = context.device)
    this.keys = context.perCamera(() => new Keys())
    this.cache = device.bySize(
      (width, height) => new ReferenceMaps(device, width, height, plan.sourceCount, plan.direct),
    )
  }

  /**
   * The maps of the camera being drawn. They hold what it last put there for as long as they are the same object.
   * With `blended` they are a second set, for its blended things.
   */
  mapsFor({ camera }: Frame, blended = false): ReferenceMaps {
    const { width, height, direct, needsDepth, sourceCount } = this.plan
    const key = this.keys()
      .at(camera.request !== null)
      .at(direct)
      .at(needsDepth)
      .at(sourceCount)
      .at(blended)
    return this.cache.at(width, height, key)
  }

  /** Takes the frame's surface as the reference in `layer`. */
  keep(frame: Frame, layer: number): void {
    const maps = this.mapsFor(frame)
    this.keepColor(frame, maps.color.targets[layer])
    this.keepDepth(maps, layer, frame.surface.depth)
  }

  /** The same for blended things, which have been drawn apart. */
  keepLayer(maps: ReferenceMaps, layer: number, color: RenderTarget, depth: GpuTexture): void {
    this.device.setTarget(maps.color.targets[layer])
    this.device.copy(color, 0)
    this.keepDepth(maps, layer, depth)
  }

  /** Writes the surface's colour as references hold it: to all of `target`, or to `rect`. */
  keepColor({ surface, tone }: Frame, target: RenderTarget, rect?: Rect): void {
    const { device, props } = this
    surface.decode()
    if (!this.plan.direct) {
      device.setTarget(target, rect)
      return device.copy(surface.colorTarget, 0)
    }
    props.source = surface.color
    props.corner[0] = rect ? rect.x : 0
    props.corner[1] = rect ? rect.y : 0
    this.draw(target, keepColor, tone.chunk, rect)
  }

  /** Takes, within the device's clip, what has changed in the reference in `layer`, and marks that in `kept`. */
  update(frame: Frame, layer: number, kept: KeptViews): void {
    const { props, plan } = this
    const { surface, tone } = frame
    const maps = this.mapsFor(frame)
    surface.decode()
    props.source = surface.color
    props.depth = surface.depth
    props.colorMap = maps.color.texture
    props.exactMap = maps.exact.texture
    props.changedMap = kept.changed
    props.parallaxes = plan.parallaxes
    props.exposure = frame.camera.settings.exposure
    props.layer = layer
    props.direct = plan.direct
    props.corner.fill(0)
    this.draw(kept.changedTargets[layer], markChanges, tone.chunk)
    this.draw(maps.color.targets[layer], keepColor, tone.chunk, undefined, true)
    this.keepDepth(maps, layer, surface.depth)
  }

  /** Derives the rest of a layer from its exact parallax. */
  prepare(maps: ReferenceMaps, layer: number): void {
    const { props } = this
    props.layer = layer
    props.exactMap = maps.exact.texture
    props.colorMap = maps.color.texture
    props.parallaxMap = maps.parallax.texture
    props.blockMap = maps.blocks.colors[0]
    this.plan.shiftsOf(layer, props.shifts)
    const reach = Math.max(-props.shifts[0], props.shifts[1], 1e-9)
    props.leastJump[0] = OUTLINE_ALONG_ROW / reach
    props.leastJump[1] = OUTLINE_ACROSS_ROWS / reach
    this.draw(maps.parallax.targets[layer], outline)
    this.draw(maps.blocks, blocks)
    this.draw(maps.bounds.targets[layer], bounds)
  }

  private keepDepth(maps: ReferenceMaps, layer: number, depth: GpuTexture): void {
    this.props.depth = depth
    this.props.parallaxes = this.plan.parallaxes
    this.draw(maps.exact.targets[layer], keepParallax)
    this.device.clip = null
    this.prepare(maps, layer)
  }

  private draw(target: RenderTarget, fragment: string, chunk?: ShaderChunk, rect?: Rect, MARKED = false): void {
    const DIRECT = fragment === keepColor && this.plan.direct
    const variant = this.commands.at(fragment).at(chunk).at(DIRECT).at(MARKED)
    variant.value ??= this.device.screenCommand({
      fragment,
      fragmentChunks: chunk ? [chunk] : [],
      defines: { ...BLOCK, DIRECT, MARKED },
    })
    this.device.setTarget(target, rect)
    variant.value(this.props)
  }
}
