import fragment from '../../shaders/mesh/alpha-filter.glsl'
import type { Device, LinkingCommand } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'

/** Prepares textures whose alpha counts. It works on the GPU, so it serves every kind of source. It changes the device's target. */
export class AlphaFilter {
  private readonly props = { source: null as GpuTexture | null, cutoff: 0 }
  private made?: LinkingCommand<typeof this.props>

  constructor(private readonly device: Device) {}

  /** False while its program links. */
  get ready(): boolean {
    return this.device.linker.canDraw(this.command)
  }

  private get command(): LinkingCommand<typeof this.props> {
    return (this.made ??= this.device.screenCommand({ fragment }))
  }

  /** Fills the first level of `target` with `source`, premultiplied. */
  premultiply(source: GpuTexture, target: GpuTexture): void {
    this.draw(source, target, 0, 0)
  }

  /** Fills the other levels from the first. With a cutoff above 0, their alpha is the share that passes it. */
  fillLevels(texture: GpuTexture, cutoff: number): void {
    if (texture.levels === 1) return
    if (cutoff > 0) {
      texture.showLevels(0, 0)
      this.draw(texture, texture, 1, cutoff)
      texture.showLevels(1)
    }
    texture.generateMipmaps()
    texture.showLevels()
  }

  private draw(source: GpuTexture, texture: GpuTexture, level: number, cutoff: number): void {
    const { device, props } = this
    const target = device.target([{ texture, level }])
    props.source = source
    props.cutoff = cutoff
    device.setTarget(target)
    this.command(props)
    device.setTarget(null)
    target.dispose()
  }
}
