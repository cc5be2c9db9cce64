import source from '../../shaders/shading/fog.glsl'
import { blockLayout, type UniformBlock } from '../../src/gpu/block.ts'
import type { ShaderChunk } from '../../src/gpu/chunk.ts'
import { cameraHas } from '../../src/runtime/camera-effect.ts'
import type { Context } from '../../src/runtime/system.ts'

const layout = blockLayout('fog', { color: 'vec3', density: 'float', start: 'float', falloff: 'float' })

const NO_FOG: ShaderChunk = { source }

/** A camera's `Fog`, as shaders read it. */
export class Fog {
  private readonly block: UniformBlock<typeof layout.members>
  private readonly chunk: ShaderChunk

  constructor(private readonly context: Context) {
    this.block = context.device.block(layout)
    this.chunk = { source, defines: { FOG: true }, blocks: [this.block] }
  }

  chunkFor(camera: number): ShaderChunk {
    const { tables } = this.context
    if (!cameraHas(this.context, tables.Fog, 'fog')) return NO_FOG
    const { values } = this.block
    const { color, density, start, heightFalloff } = tables.Fog.store
    values.color.set(color[camera])
    values.density[0] = density[camera]
    values.start[0] = start[camera]
    values.falloff[0] = heightFalloff[camera]
    this.block.commit()
    return this.chunk
  }
}
