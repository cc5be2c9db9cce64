import { sizeOf, type Pixels, type Texture, type TextureSource, type TranscodableImage } from '../assets/texture.ts'
import { messageOf } from '../base/describe.ts'
import { blockFormatsOf } from '../gpu/capabilities.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture, TextureSpec } from '../gpu/texture.ts'
import type { Problems } from '../runtime/problems.ts'

interface Copy {
  readonly source: TextureSource
  readonly sampling: number
  gpu: GpuTexture | null
  stale: boolean
  used: boolean
}

const WRAPS = ['repeat', 'clamp', 'mirror']
const ANISOTROPY = 4

/** The GPU copies of textures. One that a whole frame did not ask for is freed. */
export class TextureCache {
  private readonly bySource = new Map<TextureSource, Copy[]>()
  private readonly copies: Copy[] = []
  private readonly seenRevisions = new WeakMap<Texture, number>()
  private white?: GpuTexture

  constructor(
    private readonly device: Device,
    private readonly problems: Problems,
  ) {}

  /** The texture's copy, uploaded if need be. Row 0 is the image's top. One that cannot be uploaded is reported, and white. */
  get(texture: Texture, srgb: boolean): GpuTexture {
    const { source, revision } = texture
    const drawn = 'drawn' in source
    const sampling =
      WRAPS.indexOf(texture.wrapU) * 32 +
      WRAPS.indexOf(texture.wrapV) * 8 +
      (texture.filter === 'linear' ? 4 : 0) +
      (texture.mipmaps ? 2 : 0) +
      (srgb || drawn ? 1 : 0)
    let siblings = this.bySource.get(source)
    if (!siblings) this.bySource.set(source, (siblings = []))
    const changed = revision !== (this.seenRevisions.get(texture) ?? 0)
    if (changed) this.seenRevisions.set(texture, revision)

    let copy: Copy | undefined
    for (let i = 0; i < siblings.length; i++) {
      siblings[i].stale ||= changed
      if (siblings[i].sampling === sampling) copy = siblings[i]
    }
    if (!copy) {
      copy = { source, sampling, gpu: null, stale: true, used: true }
      siblings.push(copy)
      this.copies.push(copy)
    }
    copy.used = true
    if (copy.stale) this.refresh(copy, texture, srgb || drawn)
    return copy.gpu ?? this.fallback()
  }

  /** Frees the copies that are not in use. */
  releaseIdle(): void {}

  /** The longest side among the copies. */
  longestSide(): number {
    return Math.max(0, ...this.copies.map(({ gpu }) => (gpu ? Math.max(gpu.width, gpu.height) : 0)))
  }

  sweep(): void {
    for (let i = this.copies.length - 1; i >= 0; i--) {
      const copy = this.copies[i]
      if (copy.used) {
        copy.used = false
        continue
      }
      copy.gpu?.dispose()
      this.copies[i] = this.copies[this.copies.length - 1]
      this.copies.pop()
      const siblings = this.bySource.get(copy.source) as Copy[]
      siblings.splice(siblings.indexOf(copy), 1)
      if (siblings.length === 0) this.bySource.delete(copy.source)
    }
  }

  private refresh(copy: Copy, texture: Texture, srgb: boolean): void {
    const { source, wrapU, wrapV, filter, mipmaps } = texture
    const spec = {
      memory: 'textures',
      wrapU,
      wrapV,
      filter,
      mipFilter: 'linear',
      anisotropy: mipmaps && filter === 'linear' ? Math.min(ANISOTROPY, this.device.capabilities.anisotropy) : 1,
    } as const
    copy.stale = false
    try {
      if ('transcode' in source) return this.uploadLevels(copy, source, spec, srgb, mipmaps)
      const image = 'drawn' in source ? null : this.fitted(source)
      const [width, height] = sizeOf(image ?? source).map((side) => Math.min(side, this.device.capabilities.maxSize))
      if (copy.gpu?.width !== width || copy.gpu.height !== height) {
        copy.gpu?.dispose()
        copy.gpu = this.device.texture({
          ...spec,
          format: srgb ? 'srgba8' : 'rgba8',
          width,
          height,
          levels: mipmaps ? 'all' : 1,
        })
      }
      if (image)
        copy.gpu.write(
          'data' in image ? new Uint8Array(image.data.buffer, image.data.byteOffset, width * height * 4) : image,
        )
      if (mipmaps) copy.gpu.generateMipmaps()
    } catch (error) {
      copy.gpu?.dispose()
      copy.gpu = null
      this.problems.error(
        `A texture of ${sizeOf(source).join(' × ')} could not be uploaded, and is drawn white: ${messageOf(error)}`,
        error,
      )
    }
  }

  private uploadLevels(
    copy: Copy,
    source: TranscodableImage,
    spec: Pick<TextureSpec, 'memory'>,
    srgb: boolean,
    mipmaps: boolean,
  ): void {
    const { gl, capabilities } = this.device
    const skipped = Math.max(0, Math.ceil(Math.log2(Math.max(source.width, source.height) / capabilities.maxSize)))
    const [width, height] = [source.width >> skipped || 1, source.height >> skipped || 1]
    const { format, levels: all } = source.transcode(width % 4 === 0 && height % 4 === 0 ? blockFormatsOf(gl) : [])
    const levels = all.slice(skipped, mipmaps ? undefined : skipped + 1)
    if (levels.length === 0)
      throw new Error(`it is over this device's limit of ${capabilities.maxSize} and has no smaller level.`)
    const plain = format === 'rgba8'
    const generate = plain && mipmaps && levels.length === 1
    copy.gpu?.dispose()
    const gpu = this.device.texture({
      ...spec,
      format: plain && srgb ? 'srgba8' : format,
      srgb: srgb && !plain,
      width,
      height,
      levels: generate ? 'all' : levels.length,
    })
    copy.gpu = gpu
    levels.forEach((data, level) => gpu.write(data, level))
    if (generate) gpu.generateMipmaps()
  }

  /** The image, scaled down if the device cannot hold it. */
  private fitted(image: Pixels | Exclude<TexImageSource, VideoFrame>): Pixels | Exclude<TexImageSource, VideoFrame> {
    const [width, height] = sizeOf(image)
    const { maxSize } = this.device.capabilities
    if (width === 0 || height === 0) throw new Error('its image is empty. Was its ImageBitmap closed?')
    if (Math.max(width, height) <= maxSize) return image
    this.problems.warning(
      `A texture of ${width} × ${height} is over this device's limit of ${maxSize}, and was scaled down.`,
    )
    const small = new OffscreenCanvas(Math.min(width, maxSize), Math.min(height, maxSize))
    small.getContext('2d')?.drawImage('data' in image ? canvasOf(image) : image, 0, 0, small.width, small.height)
    return small
  }

  private fallback(): GpuTexture {
    if (!this.white) {
      this.white = this.device.texture({ memory: 'textures', format: 'rgba8', width: 1, height: 1 })
      this.white.write(new Uint8Array(4).fill(255))
    }
    return this.white
  }
}

function canvasOf({ width, height, data }: Pixels): OffscreenCanvas {
  const canvas = new OffscreenCanvas(width, height)
  canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0)
  return canvas
}
