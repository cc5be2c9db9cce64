import copyImage from '../../shaders/effects/copy-image.glsl'
import { sizeOf, type Texture } from '../../src/assets/texture.ts'
import type { Command } from '../../src/gpu/command.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { PREMULTIPLIED } from '../../src/material/texture-cache.ts'
import type { Context } from '../../src/runtime/system.ts'
import { repack, type Block, type Shelves } from './shelves.ts'

/** Larger images keep a texture of their own. */
const LARGEST_PACKED = 512
const LEAST_SIDE = 256
const GREATEST_SIDE = 4096
/** An image that no frame has asked for in this many is forgotten. All are, in a frame that asks for none. */
const IDLE_FRAMES = 300

/** Where a texture's pixels are. `x`, `y`, `width` and `height` are those of its block in the atlas. */
export class Image implements Block {
  x = 0
  y = 0
  readonly width: number
  readonly height: number
  imageWidth: number
  imageHeight: number
  /** Its index in `Sheets.textures`. */
  sheet = 0
  usedAt = 0
  placed = false
  /** That of its texture, when it was last used. */
  revision = 0

  constructor(
    readonly key: object,
    readonly texture: Texture,
    public packed: boolean,
  ) {
    ;[this.imageWidth, this.imageHeight] = sizeOf(texture.source)
    // Sides that are powers of two, at multiples of the shorter, never share a texel of a mip level that is read.
    this.width = 2 ** Math.ceil(Math.log2(this.imageWidth))
    this.height = 2 ** Math.ceil(Math.log2(this.imageHeight))
    this.packed &&= this.width > 0 && Math.max(this.width, this.height) <= LARGEST_PACKED
  }
}

/**
 * The textures that sprites and particles read, premultiplied. Small still images are copied into one atlas, so that
 * any number of them can take turns within a draw. Others are a sheet each, and a draw binds several sheets.
 */
export class Sheets {
  /** The first `count` are this frame's. */
  readonly textures: GpuTexture[] = []
  count = 0

  private readonly byKey = new Map<object, Image>()
  private images: Image[] = []
  private atlas: GpuTexture | null = null
  private shelves: Shelves | null = null

  constructor(private readonly context: Context) {}

  /** Asks for a texture in this frame. The image has its place after `commit`. */
  request(texture: Texture): Image {
    const { source, revision, offset, scale } = texture
    let packed = revision === 0 && !('drawn' in source) && !('transcode' in source)
    for (let i = 0; i < 2; i++) {
      packed &&= Math.min(offset[i], offset[i] + scale[i]) >= 0 && Math.max(offset[i], offset[i] + scale[i]) <= 1.000001
    }
    const key = packed ? source : texture
    let image = this.byKey.get(key)
    if (!image) {
      this.byKey.set(key, (image = new Image(key, texture, packed)))
      this.images.push(image)
    }
    image.usedAt = this.context.frame.number
    return image
  }

  /** Returns whether any sheet may hold other pixels than in the last frame. */
  commit(): boolean {
    const { number } = this.context.frame
    let waiting = false
    let wanted = false
    let idle = false
    for (let i = 0; i < this.images.length; i++) {
      const { packed, placed, usedAt } = this.images[i]
      waiting ||= packed && !placed && usedAt === number
      wanted ||= usedAt === number
      idle ||= usedAt < number - IDLE_FRAMES
    }
    if (!wanted && this.images.length > 0) this.forget(number)
    else if (idle) this.forget(number - IDLE_FRAMES)
    if (waiting) this.pack()

    let changed = waiting
    this.count = 0
    for (let i = 0; i < this.images.length; i++) {
      const image = this.images[i]
      if (image.usedAt !== number) continue
      const texture = image.packed ? (this.atlas as GpuTexture) : this.upload(image)
      image.sheet = 0
      while (image.sheet < this.count && this.textures[image.sheet] !== texture) image.sheet++
      const { source, revision } = image.texture
      changed ||= this.textures[image.sheet] !== texture || image.revision !== revision || 'drawn' in source
      image.revision = revision
      if (image.sheet === this.count) this.textures[this.count++] = texture
    }
    return changed
  }

  private upload(image: Image): GpuTexture {
    const texture = this.context.frame.textures.get(image.texture, true, PREMULTIPLIED)
    image.imageWidth = texture.width
    image.imageHeight = texture.height
    return texture
  }

  private forget(usedSince: number): void {
    for (const { key, usedAt } of this.images) if (usedAt < usedSince) this.byKey.delete(key)
    this.images = [...this.byKey.values()]
    if (this.images.some(({ packed }) => packed)) return
    this.atlas?.dispose()
    this.atlas = this.shelves = null
  }

  private pack(): void {
    const { device, frame } = this.context
    const alignmentOf = ({ width, height }: Image): number => Math.min(width, height)
    let fresh = this.images.filter(({ packed, placed, usedAt }) => packed && !placed && usedAt === frame.number)
    if (!fresh.every((image) => this.shelves?.place(image, alignmentOf(image)))) {
      this.forget(frame.number)
      const maxSide = Math.min(GREATEST_SIDE, device.capabilities.maxSize)
      fresh = this.images.filter(({ packed }) => packed)
      const { shelves, left } = repack(fresh, LEAST_SIDE, maxSide, alignmentOf)
      for (const image of left) Object.assign(image, { packed: false, x: 0, y: 0 })
      const size = { width: shelves.side, height: shelves.side }
      this.shelves = shelves
      this.atlas?.dispose()
      this.atlas = device.texture({ memory: 'textures', format: 'srgba8', levels: 'all', filter: 'linear', ...size })
    }
    const atlas = this.atlas as GpuTexture
    const copy = this.context.shared(createImageCopy)
    const target = device.target([atlas])
    for (const image of fresh.filter(({ packed }) => packed)) {
      const source = this.upload(image)
      device.setTarget(target, image)
      copy({ source, corner: [image.x, image.y] })
      image.placed = true
    }
    target.dispose()
    atlas.generateMipmaps()
  }
}

/** Draws an image into its place on a sheet. */
export function createImageCopy({ device }: Context): Command<{ source: GpuTexture; corner: number[] }> {
  return device.screenCommand({ fragment: copyImage })
}

/** Writes the part of an image that its texture shows, in texels of its sheet: left, top, width and height. */
export function writeRegion(image: Image, { offset, scale }: Texture, out: Float32Array, at: number): void {
  out[at] = image.x + offset[0] * image.imageWidth
  out[at + 1] = image.y + offset[1] * image.imageHeight
  out[at + 2] = scale[0] * image.imageWidth
  out[at + 3] = scale[1] * image.imageHeight
}
