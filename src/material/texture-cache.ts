import { sizeOf, type Texture, type TextureSource } from '../assets/texture.ts'
import { messageOf } from '../base/describe.ts'
import type { Device } from '../gpu/device.ts'
import type { GpuTexture } from '../gpu/texture.ts'
import type { Problems } from '../runtime/problems.ts'
import { AlphaFilter } from './alpha-filter.ts'
import { allocate, minFilterOf, upload, type Slot } from './texture-upload.ts'

/** What a copy's alpha is for, where it is not a cut-out's cutoff. */
export const AS_STORED = -1
export const PREMULTIPLIED = 0

interface Copy extends Slot {
  readonly source: TextureSource
  readonly sampling: number
  /** `AS_STORED`, `PREMULTIPLIED` or a cutoff. */
  alpha: number
  bytes: number
  /** The longest side that it was allowed when it was made. */
  limit: number
  stale: boolean
  /** The last frame that asked for it, and the last that it is kept for. */
  usedAt: number
  keptUntil: number
}

/** What a texture was when it was last asked for. */
interface Seen {
  source: TextureSource
  revision: number
}

const WRAPS = ['repeat', 'clamp', 'mirror']
const IDLE_FRAMES = 600

/** The GPU copies of textures. One that is no longer asked for stays a while, since a flipbook's page or a bullet comes back. */
export class TextureCache {
  /** The most bytes that copies which are not in use may take. */
  idleBudget = 64 * 2 ** 20

  private readonly bySource = new Map<TextureSource, Copy[]>()
  private readonly copies: Copy[] = []
  private readonly seen = new WeakMap<Texture, Seen>()
  private readonly filter: AlphaFilter
  private frame = 0
  private white?: GpuTexture

  constructor(
    private readonly device: Device,
    private readonly problems: Problems,
  ) {
    this.filter = new AlphaFilter(device)
  }

  /**
   * The texture's copy, uploaded if need be. Row 0 is the image's top. One that cannot be uploaded is reported, and white.
   *
   * With `alpha` as `PREMULTIPLIED`, the colour is multiplied by alpha in linear light, so that a clear texel's never
   * shows. With a cutoff above 0 it is too, and the smaller levels hold the share that passes. Both may draw, so ask
   * before setting a target.
   */
  get(texture: Texture, srgb: boolean, alpha = AS_STORED): GpuTexture {
    const { source } = texture
    this.noteChanges(texture)
    const opaque = 'transcode' in source && source.hasAlpha === false
    const copy = this.copyOf(texture, srgb || 'drawn' in source, opaque ? AS_STORED : alpha)
    copy.usedAt = this.frame
    copy.keptUntil = this.frame + IDLE_FRAMES
    return copy.gpu ?? this.fallback()
  }

  /** Whether `get` can serve an `alpha` without waiting for a program. The first call begins to link that. */
  canFilter(): boolean {
    return this.filter.ready
  }

  /** Brings a render texture's premultiplied copies up to date, after a camera has drawn `picture` for it. */
  noteDrawn(texture: Texture, picture: GpuTexture): void {
    const siblings = this.siblingsOf(texture.source)
    for (let i = 0; i < siblings.length; i++) {
      const { gpu, alpha, usedAt } = siblings[i]
      if (!gpu || alpha === AS_STORED) continue
      siblings[i].stale = usedAt < this.frame
      if (siblings[i].stale) continue
      this.filter.premultiply(picture, gpu)
      this.filter.fillLevels(gpu, alpha)
    }
  }

  /** Ends a frame. It frees the copies that have been idle too long, and then the longest idle until the rest fit the budget. */
  sweep(): void {
    this.trim(this.idleBudget, this.frame++)
  }

  /** Frees every copy that neither this frame nor the last has asked for. */
  releaseIdle(): void {
    this.trim(-1, this.frame - 1)
  }

  /** The longest side among the copies. */
  longestSide(): number {
    return this.copies.reduce((most, copy) => Math.max(most, sideOf(copy)), 0)
  }

  private trim(budget: number, inUseFrom: number): void {
    const { copies } = this
    let idleBytes = 0
    for (let i = copies.length - 1; i >= 0; i--) {
      if (copies[i].usedAt >= inUseFrom) continue
      if (copies[i].keptUntil < inUseFrom || budget < 0) this.free(i)
      else idleBytes += copies[i].bytes
    }
    while (idleBytes > Math.max(budget, 0)) {
      let oldest = 0
      for (let i = 1; i < copies.length; i++) if (copies[i].usedAt < copies[oldest].usedAt) oldest = i
      idleBytes -= copies[oldest].bytes
      this.free(oldest)
    }
  }

  private free(index: number): void {
    const copy = this.copies[index]
    copy.gpu?.dispose()
    this.copies[index] = this.copies[this.copies.length - 1]
    this.copies.pop()
    const siblings = this.siblingsOf(copy.source)
    siblings.splice(siblings.indexOf(copy), 1)
    if (siblings.length === 0) this.bySource.delete(copy.source)
  }

  private siblingsOf(source: TextureSource): Copy[] {
    let siblings = this.bySource.get(source)
    if (!siblings) this.bySource.set(source, (siblings = []))
    return siblings
  }

  private noteChanges(texture: Texture): void {
    const { source, revision } = texture
    const seen = this.seen.get(texture)
    if (seen?.revision === revision) return
    // A new texture may be of a canvas that has been painted over since its last one went out of use.
    for (const copy of this.siblingsOf(source)) copy.stale ||= revision > 0 || copy.usedAt < this.frame - 1
    // A source that has been replaced, as a video's frames are, does not come back.
    if (seen && seen.source !== source) for (const copy of this.bySource.get(seen.source) ?? []) copy.keptUntil = -1
    this.seen.set(texture, { source, revision })
  }

  private copyOf(texture: Texture, srgb: boolean, alpha: number): Copy {
    const { source } = texture
    const sampling =
      (minFilterOf(texture) === 'linear' ? 256 : 0) +
      (texture.mipFilter === 'nearest' ? 128 : 0) +
      WRAPS.indexOf(texture.wrapU) * 32 +
      WRAPS.indexOf(texture.wrapV) * 8 +
      (texture.filter === 'linear' ? 4 : 0) +
      (texture.mipmaps ? 2 : 0) +
      (srgb ? 1 : 0)
    const siblings = this.siblingsOf(source)
    let copy: Copy | undefined
    for (let i = 0; i < siblings.length && copy?.alpha !== alpha; i++) {
      const other = siblings[i]
      // A cutoff may change in every frame, as something dissolves. It then takes over the copy that it had.
      const spare = alpha > 0 && other.alpha > 0 && other.usedAt < this.frame
      if (other.sampling === sampling && (other.alpha === alpha || spare)) copy = other
    }
    if (!copy) {
      copy = { source, sampling, alpha, gpu: null, bytes: 0, limit: 0, stale: true, usedAt: -1, keptUntil: -1 }
      siblings.push(copy)
      this.copies.push(copy)
    }
    const recut = copy.alpha !== alpha
    copy.alpha = alpha
    // Its allocation was refused, or memory has run short since.
    if (copy.gpu?.disposed) Object.assign(copy, { gpu: null, bytes: 0, stale: true })
    else if (copy.gpu && copy.limit > this.device.economy.textureSide)
      copy.stale ||= sideOf(copy) > this.device.economy.textureSide
    if (copy.stale) this.refresh(copy, texture, srgb)
    else if (recut && copy.gpu) this.filter.fillLevels(copy.gpu, alpha)
    return copy
  }

  private refresh(copy: Copy, texture: Texture, srgb: boolean): void {
    const { device, problems } = this
    const stored = copy.alpha === AS_STORED ? null : this.copyOf(texture, srgb, AS_STORED)
    // What is updated once will be again, and its stored copy is worth keeping for that.
    if (stored && texture.revision > 0) stored.keptUntil = Math.max(stored.keptUntil, this.frame + 8)
    const before = device.memory.textures
    copy.stale = false
    copy.limit = device.economy.textureSide
    try {
      if (!stored) upload(device, problems, copy, texture, srgb)
      else if (stored.gpu) {
        const gpu = allocate(device, copy, texture, srgb, stored.gpu.width, stored.gpu.height)
        this.filter.premultiply(stored.gpu, gpu)
        this.filter.fillLevels(gpu, copy.alpha)
      }
    } catch (error) {
      copy.gpu?.dispose()
      copy.gpu = null
      problems.error(
        `A texture of ${sizeOf(texture.source).join(' × ')} could not be uploaded, and is drawn white: ${messageOf(error)}`,
        error,
      )
    }
    copy.bytes += device.memory.textures - before
  }

  private fallback(): GpuTexture {
    if (!this.white) {
      this.white = this.device.texture({ memory: 'textures', format: 'rgba8', width: 1, height: 1 })
      this.white.write(new Uint8Array(4).fill(255))
    }
    return this.white
  }
}

function sideOf({ gpu }: Copy): number {
  return gpu ? Math.max(gpu.width, gpu.height) : 0
}
