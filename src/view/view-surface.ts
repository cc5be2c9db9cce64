import decodeSamples from '../../shaders/common/decode-samples.glsl'
import { Variants } from '../base/variants.ts'
import type { ShaderChunk } from '../gpu/chunk.ts'
import type { Command } from '../gpu/command.ts'
import type { Device } from '../gpu/device.ts'
import type { Format } from '../gpu/formats.ts'
import type { Resource } from '../gpu/resource.ts'
import type { SizeCache } from '../gpu/size-cache.ts'
import type { RenderTarget } from '../gpu/target.ts'
import type { GpuTexture } from '../gpu/texture.ts'

/** Something that opaque shading writes besides colour, for a later pass. Attachments are compared by identity. */
export interface ViewAttachment {
  /** The `out vec4` that shading declares for it. */
  readonly name: string
  readonly format: Format
  /** Assigns that output, from the hook `write`. */
  readonly chunk: ShaderChunk
}

/** A colour texture, with a target on it alone and one that has a depth buffer too. */
class ColorBuffer {
  readonly texture: GpuTexture
  readonly target: RenderTarget
  readonly withDepth: RenderTarget

  constructor(device: Device, depth: GpuTexture) {
    const { width, height } = depth
    this.texture = device.texture({ memory: 'targets', format: 'rgba16f', width, height, filter: 'linear' })
    this.target = device.target([this.texture])
    this.withDepth = device.target([this.texture], depth)
  }

  dispose(): void {
    for (const resource of [this.withDepth, this.target, this.texture]) resource.dispose()
  }
}

interface DecodeProps {
  source: GpuTexture
  encoding: number
}

/** What the surfaces of one device share. */
interface Pool {
  readonly device: Device
  /** The buffer for a multisampled surface's linear light. Most frames need none. */
  linearOf(depth: GpuTexture): ColorBuffer
  decoder(): Command<DecodeProps>
}

/** The textures that hold one view while it is being made. */
export class ViewSurface {
  /** Reversed: see common/depth.glsl. */
  readonly depth: GpuTexture
  readonly depthTarget: RenderTarget
  /** Colour, the attachments and depth, with samples if the surface has any. Opaque meshes are drawn here. */
  readonly fullTarget: RenderTarget
  /** Colour and depth with samples. Null without anti-aliasing. */
  readonly multisampled: RenderTarget | null = null
  /** Whether `color` is still as common/sample-encoding.glsl has it, and the exposure that it was encoded with. */
  encoded = false
  encoding = 0

  private readonly first: ColorBuffer
  private current: ColorBuffer
  private readonly extras: readonly GpuTexture[]
  private readonly extraTargets: readonly RenderTarget[] = []
  private readonly owned: Resource[] = []
  private readonly props: DecodeProps

  constructor(
    private readonly pool: Pool,
    width: number,
    height: number,
    samples: number,
    private readonly attachments: readonly ViewAttachment[],
  ) {
    const { device } = pool
    const own = <T extends Resource>(resource: T): T => (this.owned.push(resource), resource)
    const texture = (format: Format): GpuTexture => own(device.texture({ memory: 'targets', format, width, height }))
    const formats = attachments.map((attachment) => attachment.format)
    this.depth = texture(device.viewDepth)
    this.depthTarget = own(device.target([], this.depth))
    this.current = this.first = own(new ColorBuffer(device, this.depth))
    this.extras = formats.map(texture)
    this.props = { source: this.first.texture, encoding: 0 }
    if (samples === 0) {
      const { withDepth } = this.first
      this.fullTarget = formats.length > 0 ? own(device.target([this.color, ...this.extras], this.depth)) : withDepth
      return
    }
    const [depth, ...colors] = [device.viewDepth, 'rgba16f' as const, ...formats].map((format) =>
      own(device.renderbuffer('targets', format, width, height, samples)),
    )
    // Compiled now, so that the first blended mesh to come into view does not wait for it.
    pool.decoder()
    this.extraTargets = this.extras.map((extra) => own(device.target([extra])))
    this.fullTarget = own(device.target(colors, depth))
    this.multisampled = formats.length > 0 ? own(device.target([colors[0]], depth)) : this.fullTarget
  }

  /** Linear light, premultiplied: alpha is the share of the pixel that is covered. Only a system that `decodes` finds it `encoded`. */
  get color(): GpuTexture {
    return this.current.texture
  }

  /** Colour alone, so that a shader can read the depth and the attachments. */
  get colorTarget(): RenderTarget {
    return this.current.target
  }

  get colorDepthTarget(): RenderTarget {
    return this.current.withDepth
  }

  /** The texture of an attachment that an active system has declared. */
  attachment(attachment: ViewAttachment): GpuTexture {
    return this.extras[this.attachments.indexOf(attachment)]
  }

  /** Starts a view whose linear light is written straight to `color`, not resolved from samples. */
  beginLinear(): void {
    this.encoded = false
    this.current = this.multisampled ? this.pool.linearOf(this.depth) : this.first
  }

  /** Brings the opaque samples down into the textures: the colours' means, and if asked one sample's depth. */
  resolve(encoding: number, withDepth: boolean): void {
    const { device } = this.pool
    if (!this.multisampled) return
    this.current = this.first
    this.encoded = true
    this.encoding = encoding
    device.setTarget(this.colorDepthTarget)
    device.copy(this.fullTarget, 0)
    if (withDepth) device.copy(this.fullTarget, 'depth')
    for (let i = 0; i < this.extraTargets.length; i++) {
      device.setTarget(this.extraTargets[i])
      device.copy(this.fullTarget, i + 1)
    }
  }

  /** Resolves the samples' colour as it is, into a texture that `color` no longer uses. */
  resolveLayer(): GpuTexture {
    this.pool.device.setTarget(this.first.target)
    this.pool.device.copy(this.multisampled as RenderTarget, 0)
    return this.first.texture
  }

  /** Makes `color` linear. The schedule does so before the first system that needs it. */
  decode(): void {
    if (!this.encoded) return
    this.beginLinear()
    this.props.encoding = this.encoding
    this.pool.device.setTarget(this.colorTarget)
    this.pool.decoder()(this.props)
    this.pool.device.conversions++
  }

  dispose(): void {
    for (const resource of this.owned) resource.dispose()
  }
}

const NO_ATTACHMENTS: readonly ViewAttachment[] = []

/** Hands out surfaces. Views of one size and kind share one, each in its turn. */
export class ViewSurfaces {
  private readonly caches = new Variants<SizeCache<ViewSurface>>()
  private readonly pool: Pool

  constructor(private readonly device: Device) {
    let wanted: GpuTexture
    let command: Command<DecodeProps> | undefined
    const linear = device.bySize(() => new ColorBuffer(device, wanted))
    this.pool = {
      device,
      linearOf: (depth) => linear.at(depth.width, depth.height, (wanted = depth)),
      decoder: () => (command ??= device.screenCommand({ fragment: decodeSamples })),
    }
  }

  at(width: number, height: number, samples = 0, attachments = NO_ATTACHMENTS): ViewSurface {
    let node = this.caches.at(samples)
    for (let i = 0; i < attachments.length; i++) node = node.at(attachments[i])
    return (node.value ??= this.createCache(samples, attachments)).at(width, height)
  }

  private createCache(samples: number, attachments: readonly ViewAttachment[]): SizeCache<ViewSurface> {
    return this.device.bySize((width, height) => new ViewSurface(this.pool, width, height, samples, attachments))
  }
}
