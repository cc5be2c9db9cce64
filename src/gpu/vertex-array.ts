import type { VertexArrayObject } from 'regl'
import type { MemoryKind, Owner } from './resource.ts'

export type VertexStream = readonly [data: Float32Array | Uint16Array | null, size: number]

/** Vertex buffers, each at the location of its index, with the indices that join them. A command takes `handle` as its `vao`. */
export class VertexArray {
  readonly handle: VertexArrayObject
  private readonly buffers: { destroy(): void }[] = []

  constructor(
    private readonly owner: Owner,
    memory: MemoryKind,
    primitive: 'triangles' | 'lines' | 'points',
    streams: readonly VertexStream[],
    indices: Uint16Array | Uint32Array | null,
  ) {
    const { regl } = owner
    let bytes = indices?.byteLength ?? 0
    const attributes = streams.map(([data, size]) => {
      if (!data) return { x: 0, y: 0, z: 0, w: 1 }
      const buffer = regl.buffer(data)
      this.buffers.push(buffer)
      bytes += data.byteLength
      return { buffer, size }
    })
    const elements = indices && regl.elements({ data: indices, primitive })
    if (elements) this.buffers.push(elements)
    const count = indices ? indices.length : (streams[0][0]?.length ?? 0) / streams[0][1]
    this.handle = regl.vao({ attributes, elements, count, primitive } as never)
    owner.counts.uploadedBytes += bytes
    owner.own(this, memory, bytes)
  }

  dispose(): void {
    if (!this.owner.release(this)) return
    this.handle.destroy()
    for (const buffer of this.buffers) buffer.destroy()
  }
}
