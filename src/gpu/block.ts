import type { Owner } from './resource.ts'

const FLOATS = { float: 1, vec2: 2, vec3: 3, vec4: 4, mat4: 16 }

export type Members = Record<string, keyof typeof FLOATS | readonly [type: 'vec4' | 'mat4', length: number]>

/** A std140 uniform block, stated once for both languages. Shaders read it as `<name>.<member>`. */
export interface BlockLayout<M extends Members = Members> {
  readonly name: string
  readonly members: M
}

export function blockLayout<const M extends Members>(name: string, members: M): BlockLayout<M> {
  return { name, members }
}

export function declarationOf({ name, members }: BlockLayout): string {
  const lines = Object.entries(members).map(([member, type]) =>
    typeof type === 'string' ? `${type} ${member};` : `${type[0]} ${member}[${type[1]}];`,
  )
  return `layout(std140) uniform ${name}Block { ${lines.join(' ')} } ${name};\n`
}

/** Where each member starts and ends, in floats, and the size of the whole. */
export function spansOf({ members }: BlockLayout): {
  spans: [name: string, start: number, end: number][]
  floats: number
} {
  let end = 0
  const spans = Object.entries(members).map(([name, type]): [string, number, number] => {
    const size = typeof type === 'string' ? FLOATS[type] : FLOATS[type[0]] * type[1]
    const alignment = size > 2 ? 4 : size
    const start = Math.ceil(end / alignment) * alignment
    end = start + size
    return [name, start, end]
  })
  return { spans, floats: Math.ceil(end / 4) * 4 }
}

/** A buffer of one layout. Write into `values`, then `commit`. */
export class UniformBlock<M extends Members = Members> {
  readonly values: { readonly [Name in keyof M]: Float32Array }
  private readonly bits: Int32Array
  private readonly uploaded: Int32Array
  private readonly handle: WebGLBuffer

  constructor(
    private readonly owner: Owner,
    readonly layout: BlockLayout<M>,
    private readonly binding: number,
    private readonly bound: (object | undefined)[],
  ) {
    const { gl } = owner
    const { spans, floats } = spansOf(layout)
    const data = new Float32Array(floats)
    this.values = Object.fromEntries(
      spans.map(([name, start, end]) => [name, data.subarray(start, end)]),
    ) as this['values']
    this.bits = new Int32Array(data.buffer)
    this.uploaded = new Int32Array(floats)
    this.handle = gl.createBuffer()
    gl.bindBuffer(gl.UNIFORM_BUFFER, this.handle)
    gl.bufferData(gl.UNIFORM_BUFFER, data.byteLength, gl.DYNAMIC_DRAW)
    owner.own(this, 'instances', data.byteLength)
  }

  /** Uploads the block if it changed since the last commit, and says whether it did. All of it goes up: on Metal a partial update waits for the GPU. */
  commit(): boolean {
    const { bits, uploaded } = this
    let same = 0
    while (same < bits.length && bits[same] === uploaded[same]) same++
    if (same === bits.length) return false
    const { gl, counts } = this.owner
    uploaded.set(bits)
    gl.bindBuffer(gl.UNIFORM_BUFFER, this.handle)
    gl.bufferSubData(gl.UNIFORM_BUFFER, 0, bits)
    counts.uploadedBytes += bits.byteLength
    return true
  }

  /** Makes this the block that shaders read under its layout's name. A command does so for its own `blocks`. */
  bind(): void {
    if (this.bound[this.binding] === this) return
    this.bound[this.binding] = this
    this.owner.gl.bindBufferBase(this.owner.gl.UNIFORM_BUFFER, this.binding, this.handle)
  }

  dispose(): void {
    if (this.owner.release(this)) this.owner.gl.deleteBuffer(this.handle)
  }
}
