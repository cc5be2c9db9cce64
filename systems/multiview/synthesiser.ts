import spreadDepth from '../../shaders/multiview/spread-depth.glsl'
import synthesise from '../../shaders/multiview/synthesise.glsl'
import { Variants } from '../../src/base/variants.ts'
import type { Frame } from '../../src/frame/frame.ts'
import { BLEND, type Command, type ShaderChunk } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { Rect } from '../../src/gpu/rect.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { KeptViews } from './kept-views.ts'
import type { Plan } from './plan.ts'
import { BLOCK, type ReferenceMaps } from './reference-maps.ts'

const WRITE_DEPTH = { depth: { enable: true, func: 'always' } } as const

/** Makes views from kept references. */
export class Synthesiser {
  private readonly commands = new Variants<Command<Synthesiser['props']>>()
  private spread?: Command<Synthesiser['props']>
  private readonly rect: Rect = { x: 0, y: 0, width: 0, height: 0 }
  private readonly props = {
    colorMap: null as GpuTexture | null,
    exactMap: null as GpuTexture | null,
    parallaxMap: null as GpuTexture | null,
    spanMap: null as GpuTexture | null,
    boundsMap: null as GpuTexture | null,
    changedMap: null as GpuTexture | null,
    depth: null as GpuTexture | null,
    drawn: null as GpuTexture | null,
    behind: null as GpuTexture | null,
    layers: new Float32Array(4),
    shifts: new Float32Array(4),
    sources: 0,
    origin: new Float32Array(2),
    stride: new Float32Array(2),
    solid: new Float32Array(4),
    solidParallaxes: new Float32Array(2),
    lastColumn: 0,
    direct: false,
    parallaxes: new Float32Array(3),
  }

  constructor(
    private readonly device: Device,
    private readonly plan: Plan,
  ) {}

  /** Whether the frame's view is at a reference, and so only a copy of it. */
  isCopy({ view }: Frame): boolean {
    const { plan, props } = this
    plan.pickSources(plan.viewSlopes[view.index], props.layers, props.shifts)
    return props.shifts[0] === 0
  }

  /** Gives the frame a surface for its view. */
  beginSurface(frame: Frame): void {
    const { camera, view } = frame
    const samples = frame.translucent.count > 0 ? camera.samples : 0
    // With samples, this is the surface that the references were drawn in.
    frame.surface = frame.surfaces.at(view.width, view.height, samples, samples ? frame.attachments : undefined)
    frame.surface.beginLinear()
  }

  /** Makes the frame's view in all of `target`, or in `tile`. */
  draw(frame: Frame, maps: ReferenceMaps, target: RenderTarget | null, tile: Rect | undefined, depth: boolean): void {
    this.aim(frame, maps, tile)
    this.device.setTarget(target, tile)
    this.commandFor(depth, frame.camera.debugView === 'holes', false, null)(this.props)
  }

  /** Makes the frame's view of blended things, and lays it over the surface within the device's clip. */
  overlay(frame: Frame, maps: ReferenceMaps): void {
    this.aim(frame, maps, undefined)
    this.device.setTarget(frame.surface.colorTarget)
    this.commandFor(false, false, false, null, true)(this.props)
  }

  /** Makes part of a kept view again: the pixels of `shade` that may have changed. The meshes that did lie in `solid`, between `parallaxes`. */
  update(frame: Frame, maps: ReferenceMaps, kept: KeptViews, shade: Rect, solid: Rect, parallaxes: Float64Array): void {
    const { props, rect } = this
    const tile = frame.view.rect
    this.aim(frame, maps, tile)
    props.changedMap = kept.changed
    props.solidParallaxes.set(parallaxes)
    props.solid[0] = tile.x + solid.x
    props.solid[1] = tile.y + solid.y
    props.solid[2] = props.solid[0] + solid.width
    props.solid[3] = props.solid[1] + solid.height
    Object.assign(rect, shade)
    rect.x += tile.x
    rect.y += tile.y
    this.device.setTarget(kept.target, rect)
    this.commandFor(this.plan.needsDepth, frame.camera.debugView === 'holes', true, null)(props)
  }

  /**
   * Fills `target` with a sample of the differences, in display levels, between the frame's surface and its synthesised
   * view. With a drawn `layer` of blended things, it is that which is compared, as it looks over the surface.
   */
  compare(frame: Frame, maps: ReferenceMaps, target: RenderTarget, layer?: GpuTexture): void {
    const { props } = this
    const { surface, view, tone } = frame
    surface.decode()
    this.aim(frame, maps, undefined)
    props.drawn = layer ?? surface.color
    props.behind = surface.color
    props.direct = this.plan.direct
    props.stride[0] = view.width / target.width
    props.stride[1] = view.height / target.height
    this.device.setTarget(target)
    this.commandFor(false, false, false, tone.chunk, layer !== undefined)(props)
  }

  /** Gives the surface's samples its depth, for blended things to be tested against. */
  spreadDepth({ surface }: Frame): void {
    if (!surface.multisampled) return
    this.props.depth = surface.depth
    this.device.setTarget(surface.multisampled)
    this.spread ??= this.device.screenCommand({
      fragment: spreadDepth,
      state: { ...WRITE_DEPTH, colorMask: [false, false, false, false] },
    })
    this.spread(this.props)
  }

  private aim({ view }: Frame, maps: ReferenceMaps, tile: Rect | undefined): void {
    const { plan, props } = this
    props.colorMap = maps.color.texture
    props.exactMap = maps.exact.texture
    props.parallaxMap = maps.parallax.texture
    props.spanMap = maps.spans
    props.boundsMap = maps.bounds.texture
    props.sources = plan.pickSources(plan.viewSlopes[view.index], props.layers, props.shifts)
    props.lastColumn = plan.width - 1
    props.parallaxes = plan.parallaxes
    props.origin[0] = plan.margin - 0.5 - (tile ? tile.x : 0)
    props.origin[1] = -0.5 - (tile ? tile.y : 0)
  }

  private commandFor(
    depth: boolean,
    holes: boolean,
    update: boolean,
    tone: ShaderChunk | null,
    layer = false,
  ): Command<Synthesiser['props']> {
    const copy = this.props.shifts[0] === 0 && !tone
    // Outside pictures are few and their holes wide, so those are worth more work.
    const PICTURES = this.plan.pictures !== null && !copy
    const variant = this.commands
      .at(copy)
      .at(depth)
      .at(holes && !copy)
      .at(update && !copy)
      .at(tone)
      .at(layer)
      .at(PICTURES)
    return (variant.value ??= this.device.screenCommand({
      fragment: synthesise,
      fragmentChunks: tone ? [tone] : [],
      defines: {
        ...BLOCK,
        COPY: copy,
        DEPTH: depth,
        HOLES: holes,
        UPDATE: update,
        COMPARE: tone !== null,
        LAYER: layer,
        PICTURES,
      },
      state: depth ? WRITE_DEPTH : layer && !tone ? { blend: BLEND.premultiplied } : {},
    }))
  }
}
