import halve from '../../shaders/glass/halve.glsl'
import type { Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { Format } from '../../src/gpu/formats.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'

export interface SourceProps {
  source: GpuTexture | null
}

export function halvingCommand(device: Device): Command<SourceProps> {
  return device.screenCommand({ fragment: halve })
}

/** A Gaussian pyramid: each mip level is the one before it, blurred and halved. */
export class Pyramid {
  readonly texture: GpuTexture
  readonly targets: readonly RenderTarget[]

  private readonly props: SourceProps

  constructor(
    private readonly device: Device,
    format: Format,
    width: number,
    height: number,
  ) {
    const texture = device.texture({ memory: 'targets', format, width, height, levels: 'all', filter: 'linear' })
    this.texture = texture
    this.targets = Array.from({ length: texture.levels }, (_, level) => device.target([{ texture, level }]))
    this.props = { source: texture }
  }

  /** Makes the levels up to `last` from level 0. */
  blur(halving: Command<SourceProps>, last: number): void {
    for (let level = 1; level <= last && level < this.targets.length; level++) {
      this.texture.showLevels(level - 1, level - 1)
      this.device.setTarget(this.targets[level])
      halving(this.props)
    }
    this.texture.showLevels()
  }

  dispose(): void {
    for (const target of this.targets) target.dispose()
    this.texture.dispose()
  }
}
