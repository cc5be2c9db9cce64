import { BLOCK_FORMATS, FORMATS, type Format } from './formats.ts'
import { textureRecord, type TextureRecord } from './regl-record.ts'
import type { MemoryKind, Owner } from './resource.ts'

export type Wrap = 'clamp' | 'repeat' | 'mirror'

export interface TextureSpec {
  memory: MemoryKind
  format: Format
  width: number
  height: number
  /** Six faces make a `samplerCube`, and a number of layers a `sampler2DArray`. */
  layers?: 'cube' | number
  /** Mip levels; `'all'` goes down to one texel. */
  levels?: number | 'all'
  /** `'nearest'` unless given. It also serves to shrink and between mip levels, unless the next two say otherwise. */
  filter?: 'nearest' | 'linear'
  minFilter?: 'nearest' | 'linear'
  mipFilter?: 'nearest' | 'linear'
  wrapU?: Wrap
  wrapV?: Wrap
  anisotropy?: number
  /** For a `sampler2DShadow`. */
  compare?: boolean
  /** For a block format. */
  srgb?: boolean
}

const WRAPS = { clamp: 0x812f, repeat: 0x2901, mirror: 0x8370 }

/** A texture of fixed size, in any WebGL2 format. Pass it to a command as a uniform. */
export class GpuTexture {
  readonly width: number
  readonly height: number
  readonly format: Format
  readonly levels: number
  readonly target: number
  readonly handle: WebGLTexture
  /** regl looks for this name. */
  readonly _texture: TextureRecord
  disposed = false

  private readonly internalFormat: number

  constructor(
    private readonly owner: Owner,
    spec: TextureSpec,
  ) {
    const { gl } = owner
    const { width, height, format, layers, levels = 1 } = spec
    this.width = width
    this.height = height
    this.format = format
    this.levels = levels === 'all' ? 32 - Math.clz32(Math.max(width, height)) : levels
    this.target = layers === 'cube' ? gl.TEXTURE_CUBE_MAP : layers ? gl.TEXTURE_2D_ARRAY : gl.TEXTURE_2D
    this.internalFormat = spec.srgb ? BLOCK_FORMATS[format as 'bc7'][0] : FORMATS[format][0]
    this.handle = gl.createTexture()
    this._texture = textureRecord(owner.regl, this.target, this.handle)

    this.select()
    if (typeof layers === 'number')
      gl.texStorage3D(this.target, this.levels, this.internalFormat, width, height, layers)
    else gl.texStorage2D(this.target, this.levels, this.internalFormat, width, height)
    this.setSampling(spec)

    let texels = 0
    for (let level = 0; level < this.levels; level++) texels += (width >> level || 1) * (height >> level || 1)
    owner.own(this, spec.memory, texels * FORMATS[format][3] * (layers === 'cube' ? 6 : (layers ?? 1)))
  }

  /** Fills one level of one face or layer. A `Uint16Array` for a half-float format holds the halves' bits. */
  write(data: ArrayBufferView | TexImageSource, level = 0, layer = 0): void {
    this.writeRect(data, 0, 0, this.width >> level || 1, this.height >> level || 1, 0, level, layer)
  }

  /** Fills a rectangle from tightly packed rows that start `offset` elements into `data`. */
  writeRect(
    data: ArrayBufferView | TexImageSource,
    x: number,
    y: number,
    width: number,
    height: number,
    offset = 0,
    level = 0,
    layer = 0,
  ): void {
    const { gl, counts } = this.owner
    const info = FORMATS[this.format]
    const type = info[2] === gl.FLOAT && data instanceof Uint16Array ? gl.HALF_FLOAT : info[2]
    const face = this.target === gl.TEXTURE_CUBE_MAP ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + layer : this.target
    this.select()
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1)
    gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, false)
    gl.pixelStorei(gl.UNPACK_PREMULTIPLY_ALPHA_WEBGL, false)
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE)
    if (!ArrayBuffer.isView(data)) gl.texSubImage2D(face, level, x, y, info[1], type, data)
    else if (info[1] === 0) gl.compressedTexSubImage2D(face, level, x, y, width, height, this.internalFormat, data)
    else if (face === gl.TEXTURE_2D_ARRAY)
      gl.texSubImage3D(face, level, x, y, layer, width, height, 1, info[1], type, data, offset)
    else gl.texSubImage2D(face, level, x, y, width, height, info[1], type, data, offset)
    counts.uploadedBytes += width * height * info[3]
  }

  generateMipmaps(): void {
    this.select()
    this.owner.gl.generateMipmap(this.target)
  }

  /** Limits the levels that shaders see, so that another level can be drawn to. Without arguments it lifts the limit. */
  showLevels(first = 0, last = this.levels - 1): void {
    const { gl } = this.owner
    this.select()
    gl.texParameteri(this.target, gl.TEXTURE_BASE_LEVEL, first)
    gl.texParameteri(this.target, gl.TEXTURE_MAX_LEVEL, last)
  }

  /** False if the driver refused its memory. It waits for the driver. */
  hasStorage(): boolean {
    this.select()
    return Boolean(this.owner.gl.getTexParameter(this.target, this.owner.gl.TEXTURE_IMMUTABLE_FORMAT))
  }

  dispose(): void {
    this.disposed = true
    if (this.owner.release(this)) this.owner.gl.deleteTexture(this.handle)
  }

  /** Binds through regl, which keeps its cache of texture units true. */
  private select(): void {
    this.owner.gl.activeTexture(this.owner.gl.TEXTURE0 + this._texture.bind())
    this._texture.unbind()
  }

  private setSampling({
    filter,
    minFilter = filter,
    mipFilter = filter,
    wrapU = 'clamp',
    wrapV = 'clamp',
    anisotropy = 1,
    compare,
  }: TextureSpec): void {
    const { gl } = this.owner
    const linear = minFilter === 'linear' ? 1 : 0
    const mipmapped = gl.NEAREST_MIPMAP_NEAREST + linear + (mipFilter === 'linear' ? 2 : 0)
    gl.texParameteri(this.target, gl.TEXTURE_MAG_FILTER, filter === 'linear' ? gl.LINEAR : gl.NEAREST)
    gl.texParameteri(this.target, gl.TEXTURE_MIN_FILTER, this.levels > 1 ? mipmapped : gl.NEAREST + linear)
    gl.texParameteri(this.target, gl.TEXTURE_WRAP_S, WRAPS[wrapU])
    gl.texParameteri(this.target, gl.TEXTURE_WRAP_T, WRAPS[wrapV])
    if (compare) gl.texParameteri(this.target, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE)
    const extension = anisotropy > 1 ? gl.getExtension('EXT_texture_filter_anisotropic') : null
    if (extension) gl.texParameterf(this.target, extension.TEXTURE_MAX_ANISOTROPY_EXT, anisotropy)
  }
}
