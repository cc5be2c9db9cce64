import type { Regl } from 'regl'
import { patch } from './patch.ts'

interface BufferRecord {
  readonly buffer: WebGLBuffer | null
  readonly usage: number
  bind(): void
  destroy(): void
}

const KINDS = ['Texture', 'Framebuffer', 'Renderbuffer', 'VertexArray'] as const

/**
 * Runs `body`, and adds to `deletions` a function for each GL object that it made through regl. Programs are left out,
 * since regl shares them between commands of the same source. So are stream buffers, which regl keeps in a pool.
 */
export function trackObjects<T>(gl: WebGL2RenderingContext, regl: Regl, deletions: (() => void)[], body: () => T): T {
  // A buffer must go through regl's own record of it, which also unhooks it from the vertex attributes. regl binds each
  // as it makes it, even the ones for a command's inline arrays, so that is where the records are caught.
  const sample = regl.buffer(0) as unknown as { _buffer: BufferRecord; destroy(): void }
  const prototype = Object.getPrototypeOf(sample._buffer) as BufferRecord
  sample.destroy()
  const { bind } = prototype
  const { createBuffer } = gl
  const fresh = new Set<WebGLBuffer | null>()
  prototype.bind = function (this: BufferRecord): void {
    if (fresh.delete(this.buffer)) deletions.push(() => this.buffer && this.usage !== gl.STREAM_DRAW && this.destroy())
    bind.call(this)
  }

  const creators = KINDS.map((kind) => {
    const create: () => object = gl[`create${kind}`]
    const tracked = (): object => {
      const object = create.call(gl)
      deletions.push(() => gl[`delete${kind}`](object))
      return object
    }
    return [`create${kind}`, tracked] as const
  })
  const undo = patch(gl, {
    ...Object.fromEntries(creators),
    createBuffer(): WebGLBuffer {
      const buffer = createBuffer.call(gl)
      fresh.add(buffer)
      return buffer
    },
  })
  try {
    return body()
  } finally {
    undo()
    prototype.bind = bind
  }
}
