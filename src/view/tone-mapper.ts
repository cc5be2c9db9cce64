import source from '../../shaders/common/tone-mapping.glsl'
import type { CameraFields, ToneMapping } from '../components/camera.ts'
import { blockLayout, type UniformBlock } from '../gpu/block.ts'
import { ChunkList, type ShaderChunk } from '../gpu/chunk.ts'
import type { Device } from '../gpu/device.ts'

const layout = blockLayout('tone', { clearColor: 'vec4', exposure: 'float' })

/** The camera's way from light to display bytes, for any shader that finishes a view. */
export class ToneMapper {
  private readonly block: UniformBlock<typeof layout.members>
  private readonly injected = new ChunkList()
  private readonly chunks = new Map<ShaderChunk, Partial<Record<ToneMapping | 'raw', ShaderChunk>>>()
  private curve: ToneMapping | 'raw' = 'neutral'

  constructor(device: Device) {
    this.block = device.block(layout)
  }

  /** Defines `vec4 displayColor(vec4 scene)`. It is the same object for the same curve and injected chunks. */
  get chunk(): ShaderChunk {
    const { curve, injected } = this
    let byCurve = this.chunks.get(injected.chunk)
    if (!byCurve) this.chunks.set(injected.chunk, (byCurve = {}))
    return (byCurve[curve] ??= {
      source,
      chunks: [injected.chunk],
      defines: { [`TONE_${curve.toUpperCase()}`]: true },
      blocks: [this.block],
    })
  }

  /** Starts a camera. With `raw`, values are written as they are. */
  set(settings: CameraFields, raw: boolean): void {
    const { values } = this.block
    const { clearColor } = settings
    const alpha = clearColor.length === 4 ? Math.min(clearColor[3], 1) : 1
    for (let i = 0; i < 3; i++) values.clearColor[i] = clearColor[i] * alpha
    values.clearColor[3] = alpha
    values.exposure[0] = settings.exposure
    this.block.commit()
    this.curve = raw ? 'raw' : settings.toneMapping
    this.injected.clear()
  }

  /** Adds to this camera's tone mapping, at the hooks `exposed(inout vec3)` and `graded(inout vec3, float coverage)`. */
  inject(chunk: ShaderChunk): void {
    this.injected.inject(chunk)
  }
}
