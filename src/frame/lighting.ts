import { ChunkList, type ShaderChunk } from '../gpu/chunk.ts'

const NOTHING: ShaderChunk = { source: '' }

/**
 * What passes add to the shading of one camera's meshes, in the order of the passes. docs/architecture.md lists the hooks.
 * A chunk must be the same object from frame to frame, since each combination of chunks is a set of programs.
 */
export class Lighting {
  /** Defines `fogTransmittance(position, toEye)` and `fogLight(transmittance)`. Both lists have it, and so may any shader. */
  fog = NOTHING
  /** What the background needs to share the opaque meshes' target: its other outputs, and the hook `finish(color)`. */
  background = NOTHING

  private readonly forOpaque = new ChunkList()
  private readonly forBlended = new ChunkList()

  get opaque(): ShaderChunk {
    return this.forOpaque.chunk
  }

  get blended(): ShaderChunk {
    return this.forBlended.chunk
  }

  clear(): void {
    this.forOpaque.clear()
    this.forBlended.clear()
  }

  inject(chunk: ShaderChunk, only?: 'opaque' | 'blended'): void {
    if (only !== 'blended') this.forOpaque.inject(chunk)
    if (only !== 'opaque') this.forBlended.inject(chunk)
  }
}
