import copyImage from '../../shaders/decals/copy-image.glsl'
import { sizeOf, type Texture, type TextureSource } from '../../src/assets/texture.ts'
import type { Command } from '../../src/gpu/command.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import type { Context } from '../../src/runtime/system.ts'
import { TABLE } from './layout.ts'

const GREATEST_SIDE = 2048
const TABLE_AREA = TABLE.DECAL_TABLE_SIDE ** 2

/** A source's pixels in the atlas. They lie in a square block whose side is a power of two, and never share a mip texel. */
export class DecalImage {
  readonly block = { x: 0, y: 0, width: 0, height: 0 }
  /** After any scaling down. */
  width = 0
  height = 0
  placed = false
  stale = true
  usedAt = 0
  readonly sourceSize: readonly number[]

  constructor(public texture: Texture) {
    this.sourceSize = sizeOf(texture.source).map((side) => Math.max(side, 1))
  }

  /** Halves it until neither side is over `longest`. Returns its block's area. */
  fit(longest: number): number {
    const [width, height] = this.sourceSize
    const whole = 2 ** Math.ceil(Math.log2(Math.max(width, height)))
    const side = (this.block.width = this.block.height = Math.min(whole, longest))
    this.width = Math.ceil((width * side) / whole)
    this.height = Math.ceil((height * side) / whole)
    return side * side
  }
}

/** The one texture that decals need: their table in its corner, and all their images, premultiplied. */
export class DecalAtlas {
  texture: GpuTexture | null = null

  private readonly images = new Map<TextureSource, DecalImage>()
  private readonly revisions = new WeakMap<Texture, number>()
  private readonly copy: Command<{ source: GpuTexture; place: number[] }>
  private dirty = false
  private longest = GREATEST_SIDE / 2
  /** Blocks follow each other along a Z-order curve. This is how many texels of it are taken. */
  private taken = 0

  constructor(private readonly context: Context) {
    this.copy = context.device.screenCommand({ fragment: copyImage })
  }

  /** Asks for a texture in this frame. The image has its place after `commit`. */
  request(texture: Texture): DecalImage {
    const { source, revision } = texture
    let image = this.images.get(source)
    if (revision !== (this.revisions.get(texture) ?? 0)) {
      this.revisions.set(texture, revision)
      if (image) image.stale = true
      if (image && String(sizeOf(source)) !== String(image.sourceSize)) {
        Object.assign(image, new DecalImage(texture))
      }
    }
    if (!image) this.images.set(source, (image = new DecalImage(texture)))
    image.texture = texture
    image.usedAt = this.context.frame.number
    image.stale ||= 'drawn' in source
    this.dirty ||= image.stale
    return image
  }

  commit(): void {
    const lost = !this.texture || this.texture.disposed
    if (!this.dirty && !lost) return
    this.dirty = false
    const { device, frame } = this.context
    const wanted = [...this.images.values()].filter(({ usedAt }) => usedAt === frame.number)
    if (lost || !wanted.every((image) => image.placed || this.place(image))) this.repack(wanted)
    const atlas = this.texture as GpuTexture
    const target = device.target([atlas])
    for (const image of wanted) {
      if (!image.stale) continue
      const source = frame.textures.get(image.texture, true)
      device.setTarget(target, image.block)
      this.copy({ source, place: [image.block.x, image.block.y, image.width, image.height] })
      image.stale = false
    }
    target.dispose()
    atlas.generateMipmaps()
  }

  /** Frees everything. It can be used again. */
  dispose(): void {
    this.texture?.dispose()
    this.texture = null
    this.images.clear()
  }

  private place(image: DecalImage): boolean {
    const { width, height } = this.texture as GpuTexture
    const area = image.fit(this.longest)
    const start = Math.ceil(this.taken / area) * area
    if (start + area > width * height) return false
    this.taken = start + area
    image.block.x = evenBitsOf(start)
    image.block.y = evenBitsOf(start >> 1)
    return (image.placed = image.stale = true)
  }

  /** Starts again with these images alone, in the least texture that holds them. */
  private repack(images: DecalImage[]): void {
    const { device, problems } = this.context
    const most = Math.min(GREATEST_SIDE, device.capabilities.maxSize) ** 2
    // In rising order, each size leaves a gap of less than one block before it.
    const areaAt = (longest: number): number =>
      images
        .map((image) => image.fit(longest))
        .sort((a, b) => a - b)
        .reduce((taken, area) => (Math.ceil(taken / area) + 1) * area, TABLE_AREA)
    for (this.longest = GREATEST_SIDE / 2; areaAt(this.longest) > most && this.longest > 1;) this.longest /= 2
    if (this.longest < GREATEST_SIDE / 2) {
      problems.warning(`The decals' textures do not all fit, so they are scaled down to ${this.longest} pixels a side.`)
    }
    const bits = Math.ceil(Math.log2(areaAt(this.longest)))
    const size = { width: 2 ** Math.ceil(bits / 2), height: 2 ** Math.floor(bits / 2) }
    this.dispose()
    this.texture = device.texture({ memory: 'textures', format: 'rgba16f', levels: 'all', filter: 'linear', ...size })
    this.taken = TABLE_AREA
    for (const image of images.sort((a, b) => a.block.width - b.block.width)) {
      this.images.set(image.texture.source, image)
      this.place(image)
    }
  }
}

function evenBitsOf(code: number): number {
  let value = 0
  for (let bit = 0; bit < 16; bit++) value |= ((code >> (2 * bit)) & 1) << bit
  return value
}
