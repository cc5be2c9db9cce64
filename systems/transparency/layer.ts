import copy from '../../shaders/common/copy.glsl'
import type { Backdrop } from '../../src/frame/contracts.ts'
import { BLEND, type Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { ViewSurface } from '../../src/view/view-surface.ts'

const NOTHING = [0, 0, 0, 0]

/**
 * Where a view's translucent things are drawn. Without samples, that is the view itself. With them, the samples' colour
 * has been resolved but their depth still holds, so they are cleared to take a layer, which is then laid over the view.
 */
export class TranslucentLayer implements Backdrop {
  private readonly colors: SizeCache<TextureTarget>
  private readonly depths: SizeCache<TextureTarget>
  private readonly overlay: Command<{ source: GpuTexture | null }>
  private readonly props = { source: null as GpuTexture | null }
  private surface!: ViewSurface
  private opaqueDepth: GpuTexture | null = null
  /** The device's count of draws when the layer was last cleared. */
  private clearedAt = 0

  constructor(private readonly device: Device) {
    this.colors = device.transient({ memory: 'targets', colors: ['rgba16f'], filter: 'linear' })
    this.depths = device.transient({ memory: 'targets', colors: [], depth: device.viewDepth })
    this.overlay = device.screenCommand({ fragment: copy, state: { blend: BLEND.premultiplied } })
  }

  begin(surface: ViewSurface): void {
    this.surface = surface
    this.opaqueDepth = surface.multisampled ? surface.depth : null
    this.resume()
  }

  end(): void {
    if (!this.surface.multisampled) return
    this.flatten()
    this.device.setTarget(this.surface.multisampled)
    this.device.invalidate(true, true)
  }

  depth(): GpuTexture {
    if (this.opaqueDepth) return this.opaqueDepth
    return (this.opaqueDepth = this.copyOf(this.depths, 'depth').depth as GpuTexture)
  }

  color(): GpuTexture {
    if (!this.surface.multisampled) return this.copyOf(this.colors, 0).colors[0]
    if (this.flatten()) this.resume()
    return this.surface.color
  }

  private resume(): void {
    const { device, surface } = this
    device.setTarget(surface.multisampled ?? surface.colorDepthTarget)
    if (surface.multisampled) device.clear(NOTHING)
    this.clearedAt = device.counts.drawCalls
  }

  /** Lays the layer over the view. Returns false if there was nothing in it. */
  private flatten(): boolean {
    if (this.device.counts.drawCalls === this.clearedAt) return false
    this.props.source = this.surface.resolveLayer()
    this.device.setTarget(this.surface.colorTarget)
    this.overlay(this.props)
    return true
  }

  private copyOf(cache: SizeCache<TextureTarget>, what: number | 'depth'): TextureTarget {
    const { colorDepthTarget } = this.surface
    const target = cache.at(colorDepthTarget.width, colorDepthTarget.height)
    this.device.setTarget(target)
    this.device.copy(colorDepthTarget, what)
    this.device.setTarget(colorDepthTarget)
    return target
  }
}
