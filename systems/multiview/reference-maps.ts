import type { Device } from '../../src/gpu/device.ts'
import type { Format } from '../../src/gpu/formats.ts'
import type { RenderTarget, TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'

/** The pixels that share the bounds of their search. The width is a multiple of 4. */
export const BLOCK = { BLOCK_WIDTH: 16, BLOCK_HEIGHT: 4 } as const

/** An array texture with a layer, and a target, for each reference. */
export interface Stack {
  readonly texture: GpuTexture
  readonly targets: readonly RenderTarget[]
}

/** All that synthesis knows of a camera's references. */
export class ReferenceMaps {
  readonly color: Stack
  /** Parallax as it was drawn, four texels of a row in each. */
  readonly exact: Stack
  /** The same with outlines widened. This is what is searched. */
  readonly parallax: Stack
  /** The nearer of each of its texels and the next. The targets of `parallax` draw to both. */
  readonly spans: GpuTexture
  /** Per block, the range of parallax that its rays can meet. */
  readonly bounds: Stack
  /** Per block of the reference in hand, the range of parallax in it. */
  readonly blocks: TextureTarget

  constructor(device: Device, width: number, height: number, layers: number, direct: boolean) {
    const array = (format: Format, width: number, height: number, filter?: 'linear'): GpuTexture =>
      device.texture({ memory: 'multiview', format, width, height, layers, filter })
    const stack = (...textures: GpuTexture[]): Stack => ({
      texture: textures[0],
      targets: Array.from({ length: layers }, (_, layer) =>
        device.target(textures.map((texture) => ({ texture, layer }))),
      ),
    })
    const bits = device.capabilities.floatTargets ? 32 : 16
    const quads = (): GpuTexture => array(`rgba${bits}f`, Math.ceil(width / 4), height)
    const columns = Math.ceil(width / BLOCK.BLOCK_WIDTH)
    const rows = Math.ceil(height / BLOCK.BLOCK_HEIGHT)
    this.color = stack(array(direct ? 'rgba8' : 'rgba16f', width, height, 'linear'))
    this.exact = stack(quads())
    this.spans = quads()
    this.parallax = stack(quads(), this.spans)
    this.bounds = stack(array(`rg${bits}f`, columns, rows))
    this.blocks = device.textureTarget({ memory: 'multiview', colors: [`rg${bits}f`] }, columns, rows)
  }

  dispose(): void {
    for (const { texture, targets } of [this.color, this.exact, this.parallax, this.bounds]) {
      for (const target of targets) target.dispose()
      texture.dispose()
    }
    this.spans.dispose()
    this.blocks.dispose()
  }
}
