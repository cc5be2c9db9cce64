import spreadDepth from '../../shaders/multiview/spread-depth.glsl'
import synthesise from '../../shaders/multiview/synthesise.glsl'
import type { Frame } from '../../src/frame/frame.ts'
import { Variants } from '../../src/base/variants.ts'
import type { Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Plan } from './plan.ts'
import { BLOCK, type ReferenceMaps } from './reference-maps.ts'

const WRITE_DEPTH = { depth: { enable: true, func: 'always' } } as const

/** Makes views from kept references. */
export class Synthesiser {
  private readonly commands = new Variants<Command<Synthesiser['props']>>()
  private spread?: Command<Synthesiser['props']>
  private readonly props = {
    colorMap: null as GpuTexture | null,
    exactMap: null as GpuTexture | null,
    parallaxMap: null as GpuTexture | null,
    spanMap: null as GpuTexture | null,
    boundsMap: null as GpuTexture | null,
    depth: null as GpuTexture | null,
    layers: new Float32Array(4),
    shifts: new Float32Array(4),
    sources: 0,
    origin: new Float32Array(2),
    texelSize: new Float32Array(2),
    lastColumn: 0,
    parallaxes: new Float32Array(3),
  }

  constructor(
    private readonly device: Device,
    private readonly plan: Plan,
  ) {}

  /** Makes the frame's view: in its tile if `direct`, or else in a surface, with depth. */
  draw(frame: Frame, maps: ReferenceMaps, direct: boolean): void {
    const { device, plan, props } = this
    const { camera, view } = frame
    const { width, height } = maps.color.texture
    props.colorMap = maps.color.texture
    props.exactMap = maps.exact.texture
    props.parallaxMap = maps.parallax.texture
    props.spanMap = maps.spans
    props.boundsMap = maps.bounds.texture
    props.sources = plan.pickSources(plan.slopeAt(plan.rig.positionOf(view.index)), props.layers, props.shifts)
    props.texelSize[0] = 1 / width
    props.texelSize[1] = 1 / height
    props.lastColumn = width - 1
    props.parallaxes = plan.parallaxes

    if (direct) device.setTarget(view.target, view.rect)
    else {
      const samples = frame.translucent.count > 0 ? camera.samples : 0
      // With samples, this is the surface that the references were drawn in.
      frame.surface = frame.surfaces.at(view.width, view.height, samples, samples ? frame.attachments : undefined)
      frame.surface.beginLinear()
      device.setTarget(frame.surface.colorDepthTarget)
    }
    props.origin[0] = plan.margin - 0.5 - (direct ? view.rect.x : 0)
    props.origin[1] = -0.5 - (direct ? view.rect.y : 0)
    this.commandFor(props.shifts[0] === 0, !direct, camera.debugView === 'holes')(props)
    if (!direct && frame.surface.multisampled) {
      props.depth = frame.surface.depth
      device.setTarget(frame.surface.multisampled)
      this.spread ??= device.screenCommand({
        fragment: spreadDepth,
        state: { ...WRITE_DEPTH, colorMask: [false, false, false, false] },
      })
      this.spread(props)
    }
  }

  private commandFor(copy: boolean, depth: boolean, holes: boolean): Command<Synthesiser['props']> {
    const variant = this.commands
      .at(copy)
      .at(depth)
      .at(holes && !copy)
    return (variant.value ??= this.device.screenCommand({
      fragment: synthesise,
      defines: { ...BLOCK, COPY: copy, DEPTH: depth, HOLES: holes },
      state: depth ? WRITE_DEPTH : {},
    }))
  }
}
