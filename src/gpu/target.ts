import { FORMATS, type Format } from './formats.ts'
import { framebufferRecord } from './regl-record.ts'
import type { MemoryKind, Owner } from './resource.ts'
import { GpuTexture } from './texture.ts'

/** Storage that is drawn to but never sampled: multisampled, or a depth buffer that only tests. */
export class Renderbuffer {
  readonly handle: WebGLRenderbuffer

  constructor(
    private readonly owner: Owner,
    memory: MemoryKind,
    readonly format: Format,
    readonly width: number,
    readonly height: number,
    readonly samples = 0,
  ) {
    const { gl } = owner
    this.handle = gl.createRenderbuffer()
    gl.bindRenderbuffer(gl.RENDERBUFFER, this.handle)
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, samples, FORMATS[format][0], width, height)
    owner.own(this, memory, width * height * FORMATS[format][3] * Math.max(samples, 1))
  }

  /** False if the driver refused its memory. It waits for the driver. */
  hasStorage(): boolean {
    const { gl } = this.owner
    gl.bindRenderbuffer(gl.RENDERBUFFER, this.handle)
    return gl.getRenderbufferParameter(gl.RENDERBUFFER, gl.RENDERBUFFER_WIDTH) === this.width
  }

  dispose(): void {
    if (this.owner.release(this)) this.owner.gl.deleteRenderbuffer(this.handle)
  }
}

/** `layer` is an array's layer or a cube's face. */
export type Attachment = GpuTexture | Renderbuffer | { texture: GpuTexture; level?: number; layer?: number }

/** Attachments to draw to. It does not own them. */
export class RenderTarget {
  readonly width: number
  readonly height: number
  readonly formats: readonly Format[]
  readonly depthFormat: Format | null
  readonly samples: number
  readonly framebuffer: object
  readonly handle: WebGLFramebuffer

  constructor(
    private readonly owner: Owner,
    colors: readonly Attachment[],
    depth?: Attachment | null,
  ) {
    const { gl, regl } = owner
    const first = colors[0] ?? depth
    const level = 'texture' in first ? (first.level ?? 0) : 0
    this.width = storageOf(first).width >> level || 1
    this.height = storageOf(first).height >> level || 1
    this.depthFormat = depth ? storageOf(depth).format : null
    this.samples = first instanceof Renderbuffer ? first.samples : 0
    this.formats = colors.map((color) => storageOf(color).format)

    this.handle = gl.createFramebuffer()
    this.framebuffer = framebufferRecord(regl, this.handle, this.width, this.height, colors.length)

    const before = gl.getParameter(gl.FRAMEBUFFER_BINDING) as WebGLFramebuffer | null
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.handle)
    colors.forEach((color, i) => attach(gl, gl.COLOR_ATTACHMENT0 + i, color))
    if (depth) attach(gl, gl.DEPTH_ATTACHMENT, depth)
    gl.drawBuffers(colors.map((_, i) => gl.COLOR_ATTACHMENT0 + i))
    gl.bindFramebuffer(gl.FRAMEBUFFER, before)
    owner.own(this, 'targets', 0)
  }

  dispose(): void {
    if (this.owner.release(this)) this.owner.gl.deleteFramebuffer(this.handle)
  }
}

/** A target together with textures of its own. */
export class TextureTarget extends RenderTarget {
  constructor(
    owner: Owner,
    readonly colors: readonly GpuTexture[],
    readonly depth: GpuTexture | null,
  ) {
    super(owner, colors, depth)
  }

  override dispose(): void {
    super.dispose()
    for (const color of this.colors) color.dispose()
    this.depth?.dispose()
  }
}

function storageOf(attachment: Attachment): GpuTexture | Renderbuffer {
  return 'texture' in attachment ? attachment.texture : attachment
}

function attach(gl: WebGL2RenderingContext, point: number, attachment: Attachment): void {
  if (attachment instanceof Renderbuffer) {
    return gl.framebufferRenderbuffer(gl.FRAMEBUFFER, point, gl.RENDERBUFFER, attachment.handle)
  }
  const { texture, level = 0, layer = 0 } = attachment instanceof GpuTexture ? { texture: attachment } : attachment
  if (texture.target === gl.TEXTURE_2D_ARRAY) {
    return gl.framebufferTextureLayer(gl.FRAMEBUFFER, point, texture.handle, level, layer)
  }
  const face = texture.target === gl.TEXTURE_CUBE_MAP ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + layer : texture.target
  gl.framebufferTexture2D(gl.FRAMEBUFFER, point, face, texture.handle, level)
}
