import copyGlow from '../../shaders/common/copy.glsl'
import glowCells from '../../shaders/multiview/glow-cells.glsl'
import glowParallax from '../../shaders/multiview/glow-parallax.glsl'
import warpGlow from '../../shaders/multiview/warp-glow.glsl'
import type { Frame } from '../../src/frame/frame.ts'
import type { Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { RenderTarget, TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import type { Footprint } from './footprint.ts'
import type { Plan } from './plan.ts'
import type { ReferenceMaps } from './reference-maps.ts'

/** A glow's parallax is kept on a grid of this many cells a side. */
const CELLS = 12
/** Blended things are taken to be at one depth. They may be this many pixels off from one reference to the next. */
const MOST_DOUBT = 6

/** The references' glows, each with the parallax of what glows. */
class GlowMaps {
  readonly glows: GpuTexture
  readonly parallaxes: GpuTexture
  readonly glowTargets: RenderTarget[]
  readonly parallaxTargets: RenderTarget[]
  readonly cells: TextureTarget
  /** A view's own glow. */
  readonly warped: TextureTarget
  /** By layer, the frame in which it was filled. */
  readonly keptAt: number[] = []

  constructor(device: Device, width: number, height: number, layers: number) {
    const spec = { memory: 'multiview', format: 'rgba16f', filter: 'linear' } as const
    const targets = (texture: GpuTexture): RenderTarget[] =>
      Array.from({ length: layers }, (_, layer) => device.target([{ texture, layer }]))
    this.glowTargets = targets((this.glows = device.texture({ ...spec, width, height, layers })))
    this.parallaxTargets = targets((this.parallaxes = device.texture({ ...spec, width: CELLS, height: CELLS, layers })))
    this.cells = device.textureTarget({ memory: spec.memory, colors: [spec.format] }, CELLS, CELLS)
    this.warped = device.textureTarget({ memory: spec.memory, colors: [spec.format], filter: 'linear' }, width, height)
  }

  dispose(): void {
    const { glows, parallaxes, glowTargets, parallaxTargets, cells, warped } = this
    for (const resource of [...glowTargets, ...parallaxTargets, glows, parallaxes, cells, warped]) resource.dispose()
  }
}

/** Bloom for the references only. A view between two takes its glow from theirs, moved as the bright things move. */
export class SharedGlow {
  private maps: GlowMaps | null = null
  private readonly cache: SizeCache<GlowMaps>
  private readonly commands = new Map<string, Command<SharedGlow['props']>>()
  private readonly glow = { texture: null as unknown as GpuTexture, intensity: 0 }
  private readonly props = {
    source: null as GpuTexture | null,
    colorMap: null as GpuTexture | null,
    parallaxMap: null as GpuTexture | null,
    blendedMap: null as GpuTexture | null,
    layered: false,
    glowMap: null as GpuTexture | null,
    layer: 0,
    margin: 0,
    threshold: 0,
    blendedParallax: 0,
    aspect: 1,
    layers: new Float32Array(4),
    shifts: new Float32Array(4),
  }

  constructor(
    private readonly context: Context,
    private readonly plan: Plan,
  ) {
    const { device } = context
    this.cache = device.bySize((width, height) => new GlowMaps(device, width, height, plan.sourceCount))
  }

  /** Starts a camera. */
  begin(): void {
    this.maps = null
  }

  /** Keeps the glow of the frame's view if it is a reference's, and if that can spare other views theirs. */
  keep(frame: Frame, references: ReferenceMaps, layers: ReferenceMaps | null, blended: Footprint): void {
    const { plan, props } = this
    const { camera, view, glow, surface } = frame
    const layer = plan.layerOf(view.index)
    if (!glow || layer < 0 || !this.pays(frame, layers ? null : blended)) return
    const maps = (this.maps = this.cache.at(glow.texture.width, glow.texture.height, references))
    this.glow.intensity = glow.intensity
    props.layer = layer
    props.source = surface.color
    props.colorMap = references.color.texture
    props.parallaxMap = references.parallax.texture
    props.blendedMap = (layers ?? references).parallax.texture
    props.layered = layers !== null
    props.margin = plan.margin
    props.threshold = this.context.tables.Bloom.store.threshold[camera.entity] / (camera.settings.exposure || 1)
    props.blendedParallax = blended.empty ? 0 : (blended.parallaxes[0] + blended.parallaxes[1]) / 2
    props.aspect = view.width / view.height
    this.draw(maps.cells, glowCells)
    props.source = maps.cells.colors[0]
    this.draw(maps.parallaxTargets[layer], glowParallax)
    props.source = glow.texture
    this.draw(maps.glowTargets[layer], copyGlow)
    maps.keptAt[layer] = frame.number
  }

  /** Gives the frame's view a glow, if the references on both sides of it have kept theirs. */
  supply(frame: Frame): void {
    const { maps, plan, props } = this
    const { layers, shifts } = props
    if (!maps || plan.pickSources(plan.viewSlopes[frame.view.index], layers, shifts) < 2) return
    if (
      shifts[0] * shifts[1] >= 0 ||
      maps.keptAt[layers[0]] !== frame.number ||
      maps.keptAt[layers[1]] !== frame.number
    )
      return
    props.glowMap = maps.glows
    props.parallaxMap = maps.parallaxes
    this.draw(maps.warped, warpGlow)
    this.glow.texture = maps.warped.colors[0]
    frame.glow = this.glow
  }

  /** `blended` is where the things are that have no depth. */
  private pays({ camera }: Frame, blended: Footprint | null): boolean {
    const { plan } = this
    const { slopes, sourceCount, usedCount } = plan
    if (usedCount < 2 || camera.viewCount < 2 * usedCount) return false
    if (!blended || blended.empty) return true
    let widest = 0
    for (let i = 1; i < sourceCount; i++) widest = Math.max(widest, slopes[i] - slopes[plan.beside(i, -1)])
    return (widest * (blended.parallaxes[1] - blended.parallaxes[0])) / 2 <= MOST_DOUBT
  }

  private draw(target: RenderTarget, fragment: string): void {
    const { device } = this.context
    let command = this.commands.get(fragment)
    if (!command) this.commands.set(fragment, (command = device.screenCommand({ fragment, defines: { CELLS } })))
    device.setTarget(target)
    command(this.props)
  }
}
