import fragment from '../../shaders/bloom/bloom.glsl'
import type { Command } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { SizeCache } from '../../src/gpu/size-cache.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { ViewSurface } from '../../src/view/view-surface.ts'

interface Props {
  source: GpuTexture
  threshold: number
  encoding: number
}

/** The smallest level is at least this high, so a glow covers the same share of the picture at any resolution. */
const SMALLEST = 6

/** Makes a view's glow, at half its size. */
export class BloomPyramid {
  private readonly targets: SizeCache<TextureTarget>
  private readonly levels: TextureTarget[] = []
  /** From linear light, and from encoded samples. */
  private readonly extracts: Command<Props>[]
  private readonly halve: Command<Props>
  private readonly widen: Command<Props>
  private readonly share: [number, number, number, number] = [0, 0, 0, 0]
  private props?: Props

  constructor(private readonly device: Device) {
    this.targets = device.transient({ memory: 'targets', colors: ['rgba16f'], filter: 'linear' })
    this.extracts = [false, true].map((ENCODED) =>
      device.screenCommand({ fragment, defines: { BRIGHT_ONLY: true, ENCODED, REACH: '1.0' } }),
    )
    this.halve = device.screenCommand({ fragment, defines: { REACH: '1.0' } })
    const blend = {
      enable: true,
      func: { src: 'constant alpha', dst: 'one minus constant alpha' },
      color: () => this.share,
    } as const
    this.widen = device.screenCommand({ fragment, defines: { REACH: '0.75' }, state: { blend } })
  }

  glowOf({ color, encoded, encoding }: ViewSurface, threshold: number, spread: number): GpuTexture {
    const { device, levels } = this
    const props = (this.props ??= { source: color, threshold, encoding })
    const extract = this.extracts[+encoded]
    props.encoding = encoding
    props.source = color
    props.threshold = threshold
    let count = 0
    do {
      const level = (levels[count] = this.targets.at((props.source.width + 1) >> 1, (props.source.height + 1) >> 1))
      device.setTarget(level)
      if (count++ === 0) extract(props)
      else this.halve(props)
      props.source = level.colors[0]
    } while (Math.min(props.source.width, props.source.height) >= 2 * SMALLEST)

    this.share[3] = 0.3 + 0.6 * spread
    for (let i = count - 2; i >= 0; i--) {
      device.setTarget(levels[i])
      this.widen(props)
      props.source = levels[i].colors[0]
    }
    return props.source
  }
}
