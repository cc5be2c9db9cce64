import { describe } from '../base/describe.ts'
import { choice, flag, number, resolveFields, vector, type Schema } from '../base/fields.ts'
import { LIMITS } from '../base/limits.ts'
import type { Vec2 } from '../base/vectors.ts'

/** RGBA bytes, top row first. */
export interface Pixels {
  readonly width: number
  readonly height: number
  readonly data: Uint8Array | Uint8ClampedArray
}

/** 4 × 4 block formats with alpha, of 16 bytes per block. */
export type BlockFormat = 'astc' | 'bc7' | 'etc2' | 'bc3'

/** An image that is decoded only once the device's formats are known, as KTX2 is. */
export interface TranscodableImage {
  readonly width: number
  readonly height: number
  /** False if every texel is opaque. It then stays compressed even where a material is blended or cut out. */
  readonly hasAlpha?: boolean
  /** Mip levels, largest first, in one of the `supported` formats or else as plain bytes. */
  transcode(supported: readonly BlockFormat[]): { format: BlockFormat | 'rgba8'; levels: Uint8Array[] }
}

/** The picture of whichever camera has the texture as its `target`. */
export interface DrawnImage {
  readonly width: number
  readonly height: number
  readonly drawn: true
}

export type TextureSource = Pixels | TranscodableImage | DrawnImage | Exclude<TexImageSource, VideoFrame>

export interface TextureOptions {
  wrapU: 'repeat' | 'clamp' | 'mirror'
  wrapV: 'repeat' | 'clamp' | 'mirror'
  filter: 'linear' | 'nearest'
  /** The filter where texels are smaller than pixels. `'auto'` is `filter`. */
  minFilter?: 'auto' | 'linear' | 'nearest'
  mipmaps: boolean
  /** Whether the two nearest mip levels are blended, or one is taken. */
  mipFilter?: 'linear' | 'nearest'
  /** 0 for the geometry's `uvs`, 1 for its `uvs1`. */
  uvSet: 0 | 1
  /** The uvs are scaled, then turned by `rotation` (radians), then offset. These three can change at any time. */
  offset: Vec2
  rotation: number
  scale: Vec2
}

/** An image and how it is laid on a surface. The material's slot decides whether it is read as sRGB. */
export interface Texture extends TextureOptions {
  readonly kind: 'texture'
  readonly source: TextureSource
  /** Rises with each `updateTexture`. */
  readonly revision: number
}

const schema: Schema<TextureOptions> = {
  wrapU: choice('repeat', 'clamp', 'mirror'),
  wrapV: choice('repeat', 'clamp', 'mirror'),
  filter: choice('linear', 'nearest'),
  minFilter: choice('auto', 'linear', 'nearest'),
  mipmaps: flag(true),
  mipFilter: choice('linear', 'nearest'),
  uvSet: choice(0, 1),
  offset: vector<Vec2>([0, 0]),
  rotation: number(0),
  scale: vector<Vec2>([1, 1]),
}

/** Textures of one source and the same sampling share their GPU copy. */
export function createTexture(source: TextureSource, options: Partial<TextureOptions> = {}): Texture {
  checkSource('createTexture', source)
  return { kind: 'texture', source, revision: 0, ...resolveFields('createTexture', schema, options) }
}

/** A texture for `Camera.target`. Materials show what the camera last drew, tone mapping included. */
export function renderTexture(width: number, height: number, options: Partial<TextureOptions> = {}): Texture {
  return createTexture({ width, height, drawn: true }, { wrapU: 'clamp', wrapV: 'clamp', mipmaps: false, ...options })
}

/** Uploads the texture again: after its canvas, video or bytes changed, or with a new source. */
export function updateTexture(texture: Texture, source: TextureSource = texture.source): void {
  checkSource('updateTexture', source)
  Object.assign(texture, { source, revision: texture.revision + 1 })
}

/** A source's size in pixels, whatever size a page shows it at. */
export function sizeOf(source: TextureSource): [width: number, height: number] {
  if ('videoWidth' in source) return [source.videoWidth, source.videoHeight]
  if ('naturalWidth' in source) return [source.naturalWidth, source.naturalHeight]
  return [source.width, source.height]
}

/** Throws unless `width` × `height` is a size that an image may have. Call it before allocating. */
export function checkImageSize(subject: string, width: number, height: number): void {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    throw new Error(`${subject}: the image has no usable size (got ${width} × ${height}). Has it finished loading?`)
  }
  if (Math.max(width, height) > LIMITS.imageSide || width * height > LIMITS.imagePixels) {
    throw new Error(
      `${subject}: ${width} × ${height} is over the limit of ${LIMITS.imageSide} pixels a side ` +
        `and ${LIMITS.imagePixels} in all. Scale the image down.`,
    )
  }
}

function checkSource(subject: string, source: TextureSource): void {
  if (typeof source !== 'object' || source === null || !('width' in source)) {
    throw new Error(
      `${subject}: source must be an image, a canvas or { width, height, data } (got ${describe(source)}).`,
    )
  }
  const [width, height] = sizeOf(source)
  checkImageSize(subject, width, height)
  const branded = 'transcode' in source || 'drawn' in source || Symbol.toStringTag in source
  const { data } = source as Partial<Pixels>
  const bytes = data instanceof Uint8Array || data instanceof Uint8ClampedArray
  if (!branded && !(bytes && data.length === width * height * 4)) {
    throw new Error(
      `${subject}: data must be a Uint8Array of ${width * height * 4} RGBA bytes (got ${describe(data)}).`,
    )
  }
}
