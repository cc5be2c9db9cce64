import blocks from '../../shaders/multiview/blocks.glsl'
import bounds from '../../shaders/multiview/bounds.glsl'
import keepColor from '../../shaders/multiview/keep-color.glsl'
import keepParallax from '../../shaders/multiview/keep-parallax.glsl'
import outline from '../../shaders/multiview/outline.glsl'
import type { Frame } from '../../src/frame/frame.ts'
import { Variants } from '../../src/base/variants.ts'
import type { Command, ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Plan } from './plan.ts'
import { BLOCK, ReferenceMaps } from './reference-maps.ts'

/** The pixels by which two texels must move apart on the way to the next reference, to lie across an outline. */
const OUTLINE_ALONG_ROW = 0.5
const OUTLINE_ACROSS_ROWS = 4

/** Keeps each reference as it is drawn, and prepares it for searching. */
export class ReferenceCache {
  private readonly cache: SizeCache<ReferenceMaps>
  private readonly commands = new Variants<Command<ReferenceCache['props']>>()
  private readonly props = {
    source: null as GpuTexture | null,
    depth: null as GpuTexture | null,
    exactMap: null as GpuTexture | null,
    parallaxMap: null as GpuTexture | null,
    blockMap: null as GpuTexture | null,
    layer: 0,
    parallaxes: new Float32Array(3),
    leastJump: new Float32Array(2),
    shifts: new Float32Array(2),
  }

  constructor(
    private readonly device: Device,
    private readonly plan: Plan,
  ) {
    this.cache = device.bySize(
      (width, height) => new ReferenceMaps(device, width, height, plan.sourceCount, plan.direct),
    )
  }

  /** The maps of the camera being drawn. */
  mapsFor({ camera }: Frame): ReferenceMaps {
    const { margin, direct, sourceCount } = this.plan
    return this.cache.at(camera.width + 2 * margin, camera.height, direct ? sourceCount : -sourceCount)
  }

  /** Takes the frame's surface as the reference in `layer`. */
  keep(frame: Frame, layer: number): void {
    const { device, plan, props } = this
    const maps = this.mapsFor(frame)
    props.source = frame.surface.color
    props.depth = frame.surface.depth
    props.parallaxes = plan.parallaxes
    if (plan.direct) this.draw(maps.color.targets[layer], keepColor, frame.tone.chunk)
    else {
      device.setTarget(maps.color.targets[layer])
      device.copy(frame.surface.colorTarget, 0)
    }
    this.draw(maps.exact.targets[layer], keepParallax)
    this.prepare(maps, layer)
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

  private draw(target: RenderTarget, fragment: string, chunk?: ShaderChunk): void {
    const variant = this.commands.at(chunk ?? fragment)
    variant.value ??= this.device.screenCommand({ fragment, fragmentChunks: chunk ? [chunk] : [], defines: BLOCK })
    this.device.setTarget(target)
    variant.value(this.props)
  }
}
