import type { Buffer, Elements, VertexArrayObject } from 'regl'
import type { MemoryKind, Owner } from './resource.ts'

export type VertexStream = readonly [data: Float32Array | Uint16Array | null, size: number]

type Primitive = 'triangles' | 'lines' | 'points'
type Indices = Uint16Array | Uint32Array | null

/** Vertex buffers, each at the location of its index, with the indices that join them. A command takes `handle` as its `vao`. */
export class VertexArray {
  handle!: VertexArrayObject
  bytes = 0

  private readonly buffers: (Buffer | null)[] = []
  private elements: Elements | null = null
  private indices: Indices = null
  /** What the vertex array object was made for. */
  private layout = ''

  constructor(
    private readonly owner: Owner,
    private readonly memory: MemoryKind,
    primitive: Primitive,
    streams: readonly VertexStream[],
    indices: Indices,
  ) {
    this.update(primitive, streams, indices)
  }

  /** Uploads new data into the same buffers. Indices that are as they were stay. */
  update(primitive: Primitive, streams: readonly VertexStream[], indices: Indices): void {
    const { regl, counts } = this.owner
    const { buffers } = this
    const usage = this.layout ? 'dynamic' : 'static'
    this.bytes = 0
    streams.forEach(([data], i) => {
      if (!data) buffers[i]?.destroy()
      else buffers[i]?.({ data, usage })
      buffers[i] = data && (buffers[i] ?? regl.buffer({ data, usage }))
      this.bytes += data?.byteLength ?? 0
    })
    counts.uploadedBytes += this.bytes
    this.bytes += indices?.byteLength ?? 0

    const count = indices ? indices.length : (streams[0][0]?.length ?? 0) / streams[0][1]
    const layout = [primitive, count, indices?.BYTES_PER_ELEMENT, ...buffers.map(Boolean)].join()
    if (!indices) this.elements?.destroy()
    else if (layout !== this.layout || indices.some((index, i) => index !== this.indices?.[i])) {
      this.elements?.({ data: indices, primitive })
      counts.uploadedBytes += indices.byteLength
    }
    this.elements = indices && (this.elements ?? regl.elements({ data: indices, primitive }))
    this.indices = indices
    if (layout !== this.layout) {
      if (this.layout) this.handle.destroy()
      const attributes = buffers.map((buffer, i) =>
        buffer ? { buffer, size: streams[i][1] } : { x: 0, y: 0, z: 0, w: 1 },
      )
      this.handle = regl.vao({ attributes, elements: this.elements, count, primitive } as never)
      this.layout = layout
    }
    this.owner.release(this)
    this.owner.own(this, this.memory, this.bytes)
  }

  dispose(): void {
    if (!this.owner.release(this)) return
    this.handle.destroy()
    for (const buffer of [...this.buffers, this.elements]) buffer?.destroy()
  }
}
