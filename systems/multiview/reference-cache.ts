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

  /** The maps of the camera being drawn. They hold what it last put there for as long as they are the same object. */
  mapsFor({ camera }: Frame): ReferenceMaps {
    const { width, height, direct, needsDepth, sourceCount } = this.plan
    const key = this.keys()
      .at(camera.request !== null)
      .at(direct)
      .at(needsDepth)
      .at(sourceCount)
    return this.cache.at(width, height, key)
  }

  /** Takes the frame's surface as the reference in `layer`, within the device's clip. */
  keep(frame: Frame, layer: number): void {
    const maps = this.mapsFor(frame)
    this.keepColor(frame, maps.color.targets[layer])
    this.props.depth = frame.surface.depth
    this.props.parallaxes = this.plan.parallaxes
    this.draw(maps.exact.targets[layer], keepParallax)
    this.device.clip = null
    this.prepare(maps, layer)
  }

  /** Writes the surface's colour as references hold it: to all of `target` within the clip, or to `rect`. */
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

  /** Marks in `target`, within the clip, the texels in which the surface differs from the reference in `layer`. */
  markChanges(frame: Frame, layer: number, target: RenderTarget): void {
    const { props } = this
    frame.surface.decode()
    props.source = frame.surface.color
    props.colorMap = this.mapsFor(frame).color.texture
    props.layer = layer
    props.direct = this.plan.direct
    this.draw(target, markChanges, frame.tone.chunk)
  }

  /** Derives the rest of a layer from its exact parallax. */
  prepare(maps: ReferenceMaps, layer: number): void {
    const { props } = this
    props.layer = layer
    props.exactMap = maps.exact.texture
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

  private draw(target: RenderTarget, fragment: string, chunk?: ShaderChunk, rect?: Rect): void {
    const variant = this.commands.at(fragment).at(chunk)
    variant.value ??= this.device.screenCommand({ fragment, fragmentChunks: chunk ? [chunk] : [], defines: BLOCK })
    this.device.setTarget(target, rect)
    variant.value(this.props)
  }
}
