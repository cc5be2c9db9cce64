import convertDepth from '../../shaders/common/convert-depth.glsl'
import type { Command } from '../gpu/command.ts'
import type { Device } from '../gpu/device.ts'
import type { SizeCache } from '../gpu/size-cache.ts'
import type { RenderTarget, TextureTarget } from '../gpu/target.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import type { ViewSurface } from '../view/view-surface.ts'

const WRITE_DEPTH = { depth: { enable: true, func: 'always' }, colorMask: [false, false, false, false] } as const

/** A view's surface as a game's systems see it: with a conventional depth buffer in place of the reversed one. */
export class GameSurface {
  private readonly colors: SizeCache<TextureTarget>
  private readonly depths: SizeCache<TextureTarget>
  private readonly targets: SizeCache<RenderTarget>
  private readonly convert: Command<GameSurface['props']>
  private readonly merge: Command<GameSurface['props']>
  private readonly props = { source: null as GpuTexture | null, before: null as GpuTexture | null }
  private color!: GpuTexture
  private drawn!: GpuTexture

  constructor(private readonly device: Device) {
    this.colors = device.transient({ memory: 'targets', colors: ['rgba16f'] })
    this.depths = device.transient({ memory: 'targets', colors: [], depth: 'depth24' })
    this.targets = device.bySize(() => device.target([this.color], this.drawn))
    const state = WRITE_DEPTH as object
    this.convert = device.screenCommand({ fragment: convertDepth, state })
    this.merge = device.screenCommand({ fragment: convertDepth, defines: { CHANGED_ONLY: true }, state })
  }

  copyColor({ colorTarget }: ViewSurface): GpuTexture {
    const copy = this.colors.at(colorTarget.width, colorTarget.height)
    this.device.setTarget(copy)
    this.device.copy(colorTarget, 0)
    return copy.colors[0]
  }

  copyDepth({ depth }: ViewSurface): GpuTexture {
    const copy = this.depths.at(depth.width, depth.height, 'before')
    this.props.source = depth
    this.device.setTarget(copy)
    this.run(this.convert)
    return (this.props.before = copy.depth as GpuTexture)
  }

  /** After `copyDepth`: makes the view's colour, with a second copy of that depth, the current target. */
  open({ color }: ViewSurface): void {
    const { width, height } = color
    this.color = color
    this.drawn = this.depths.at(width, height, color).depth as GpuTexture
    this.device.setTarget(this.targets.at(width, height, color))
    this.device.copy(this.depths.at(width, height, 'before'), 'depth')
  }

  /** Takes the depth that was written since `open` into the view, and into its samples, so that it hides blended meshes. */
  close({ depthTarget, multisampled }: ViewSurface): void {
    this.props.source = this.drawn
    this.device.setTarget(depthTarget)
    this.run(this.merge)
    if (!multisampled) return
    this.device.setTarget(multisampled)
    this.run(this.merge)
  }

  private run(command: Command<GameSurface['props']>): void {
    command(this.props)
    this.device.conversions++
  }
}
