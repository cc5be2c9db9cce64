import { sizeOf, type Pixels, type Texture, type TranscodableImage } from '../assets/texture.ts'
import { blockFormatsOf } from '../gpu/capabilities.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture, TextureSpec } from '../gpu/texture.ts'
import type { Problems } from '../runtime/problems.ts'

type Image = Pixels | Exclude<TexImageSource, VideoFrame>

/** Holds a GPU texture, which an upload may replace. */
export interface Slot {
  gpu: GpuTexture | null
}

const ANISOTROPY = 4

/** Uploads a texture's source into the slot. Row 0 is the image's top. */
export function upload(device: Device, problems: Problems, slot: Slot, texture: Texture, srgb: boolean): void {
  const { source } = texture
  if ('transcode' in source) return uploadLevels(device, slot, texture, source, srgb)
  const limit = Math.min(device.capabilities.maxSize, device.economy.textureSide)
  const image = 'drawn' in source ? null : fitted(source, limit, device, problems)
  const [width, height] = sizeOf(image ?? source).map((side) => Math.min(side, limit))
  const gpu = allocate(device, slot, texture, srgb, width, height)
  if (image)
    gpu.write('data' in image ? new Uint8Array(image.data.buffer, image.data.byteOffset, width * height * 4) : image)
  if (texture.mipmaps) gpu.generateMipmaps()
}

/** Gives the slot an uncompressed texture of this size, unless it has one. */
export function allocate(
  device: Device,
  slot: Slot,
  texture: Texture,
  srgb: boolean,
  width: number,
  height: number,
): GpuTexture {
  if (slot.gpu?.width === width && slot.gpu.height === height) return slot.gpu
  slot.gpu?.dispose()
  const levels = texture.mipmaps ? 'all' : 1
  return (slot.gpu = device.texture({
    ...samplingOf(device, texture),
    format: srgb ? 'srgba8' : 'rgba8',
    width,
    height,
    levels,
  }))
}

export function minFilterOf({ filter, minFilter = 'auto' }: Texture): Texture['filter'] {
  return minFilter === 'auto' ? filter : minFilter
}

function samplingOf(device: Device, texture: Texture): Omit<TextureSpec, 'format' | 'width' | 'height'> {
  const { wrapU, wrapV, filter, mipmaps, mipFilter = 'linear' } = texture
  // Direct3D filters linearly in every respect once anisotropy is on, which would blur pixel art.
  const smooth = mipmaps && filter === 'linear' && mipFilter === 'linear'
  const anisotropy = smooth ? Math.min(ANISOTROPY, device.capabilities.anisotropy) : 1
  return { memory: 'textures', wrapU, wrapV, filter, minFilter: minFilterOf(texture), mipFilter, anisotropy }
}

function uploadLevels(device: Device, slot: Slot, texture: Texture, source: TranscodableImage, srgb: boolean): void {
  const { gl, capabilities } = device
  const { mipmaps } = texture
  const levelsOver = (side: number): number =>
    Math.max(0, Math.ceil(Math.log2(Math.max(source.width, source.height) / side)))
  const [least, wanted] = [levelsOver(capabilities.maxSize), levelsOver(device.economy.textureSide)]
  const wholeBlocks = (level: number): boolean =>
    (source.width >> level) % 4 === 0 && (source.height >> level) % 4 === 0
  const { format, levels: all } = source.transcode(wholeBlocks(Math.max(least, wanted)) ? blockFormatsOf(gl) : [])
  const skipped = Math.max(least, Math.min(wanted, all.length - 1))
  const [width, height] = [source.width >> skipped || 1, source.height >> skipped || 1]
  const levels = all.slice(skipped, mipmaps ? undefined : skipped + 1)
  if (levels.length === 0)
    throw new Error(`it is over this device's limit of ${capabilities.maxSize} and has no smaller level.`)
  const plain = format === 'rgba8'
  const generate = plain && mipmaps && levels.length === 1
  slot.gpu?.dispose()
  const gpu = device.texture({
    ...samplingOf(device, texture),
    format: plain && srgb ? 'srgba8' : format,
    srgb: srgb && !plain,
    width,
    height,
    levels: generate ? 'all' : levels.length,
  })
  slot.gpu = gpu
  levels.forEach((data, level) => gpu.write(data, level))
  if (generate) gpu.generateMipmaps()
}

/** The image, scaled down if a side is over `limit`. */
function fitted(image: Image, limit: number, { capabilities: { maxSize } }: Device, problems: Problems): Image {
  const [width, height] = sizeOf(image)
  if (width === 0 || height === 0) throw new Error('its image is empty. Was its ImageBitmap closed?')
  if (Math.max(width, height) <= limit) return image
  if (Math.max(width, height) > maxSize)
    problems.warning(
      `A texture of ${width} × ${height} is over this device's limit of ${maxSize}, and was scaled down.`,
    )
  const small = new OffscreenCanvas(Math.min(width, limit), Math.min(height, limit))
  small.getContext('2d')?.drawImage('data' in image ? canvasOf(image) : image, 0, 0, small.width, small.height)
  return small
}

function canvasOf({ width, height, data }: Pixels): OffscreenCanvas {
  const canvas = new OffscreenCanvas(width, height)
  canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(data), width, height), 0, 0)
  return canvas
}
