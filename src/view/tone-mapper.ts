import source from '../../shaders/common/tone-mapping.glsl'
import type { ColorAlpha } from '../base/vectors.ts'
import type { ToneMapping } from '../components/camera.ts'
import { blockLayout, type UniformBlock } from '../gpu/block.ts'
import type { ShaderChunk } from '../gpu/command.ts'
import type { Device } from '../gpu/device.ts'

const layout = blockLayout('tone', { clearColor: 'vec4', exposure: 'float' })

/** The camera's way from light to display bytes, for any shader that finishes a view. */
export class ToneMapper {
  /** Defines `vec4 displayColor(vec4 scene)`. There is one chunk per curve. */
  chunk: ShaderChunk

  private readonly block: UniformBlock<typeof layout.members>
  private readonly chunks: Partial<Record<ToneMapping | 'raw', ShaderChunk>> = {}

  constructor(device: Device) {
    this.block = device.block(layout)
    this.chunk = this.chunkOf('neutral')
  }

  /** With `'raw'`, values are written as they are. */
  set(curve: ToneMapping | 'raw', exposure: number, clearColor: ColorAlpha): void {
    const { values } = this.block
    const alpha = clearColor.length === 4 ? Math.min(clearColor[3], 1) : 1
    for (let i = 0; i < 3; i++) values.clearColor[i] = clearColor[i] * alpha
    values.clearColor[3] = alpha
    values.exposure[0] = exposure
    this.block.commit()
    this.chunk = this.chunkOf(curve)
  }

  private chunkOf(curve: ToneMapping | 'raw'): ShaderChunk {
    return (this.chunks[curve] ??= { source, defines: { [`TONE_${curve.toUpperCase()}`]: true }, blocks: [this.block] })
  }
}
