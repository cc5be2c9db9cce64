import { Variants } from '../base/variants.ts'
import type { ShaderChunk } from '../gpu/chunk.ts'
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

/** The textures that hold one view while it is being made. */
export class ViewSurface {
  /** Linear light, premultiplied: alpha is the share of the pixel that is covered. */
  readonly color: GpuTexture
  readonly depth: GpuTexture
  /** Colour alone, so that a shader can read the depth and the attachments; colour and depth; everything. */
  readonly colorTarget: RenderTarget
  readonly colorDepthTarget: RenderTarget
  readonly fullTarget: RenderTarget
  /** The last two again, with samples, for meshes to be drawn to. Null without anti-aliasing. */
  readonly multisampled: { readonly colorDepthTarget: RenderTarget; readonly fullTarget: RenderTarget } | null

  private readonly extras: readonly GpuTexture[]
  private readonly extraTargets: readonly RenderTarget[]
  private readonly owned: Resource[] = []
  private readonly createLayer?: () => RenderTarget
  private layer?: RenderTarget

  constructor(
    private readonly device: Device,
    width: number,
    height: number,
    samples: number,
    private readonly attachments: readonly ViewAttachment[],
  ) {
    const extras = attachments.map((attachment) => attachment.format)
    const own = <T extends Resource>(resource: T): T => (this.owned.push(resource), resource)
    const texture = (format: Format, filter?: 'linear'): GpuTexture =>
      own(device.texture({ memory: 'targets', format, width, height, filter }))
    this.color = texture('rgba16f', 'linear')
    this.depth = texture('depth24')
    this.extras = extras.map((format) => texture(format))
    this.colorTarget = own(device.target([this.color]))
    this.colorDepthTarget = own(device.target([this.color], this.depth))
    this.fullTarget =
      extras.length > 0 ? own(device.target([this.color, ...this.extras], this.depth)) : this.colorDepthTarget
    this.extraTargets = samples > 0 ? this.extras.map((extra) => own(device.target([extra]))) : []
    this.multisampled = null
    if (samples === 0) return

    const formats: Format[] = ['depth24', 'rgba16f', ...extras]
    const [depth, ...colors] = formats.map((format) =>
      own(device.renderbuffer('targets', format, width, height, samples)),
    )
    const colorDepthTarget = own(device.target([colors[0]], depth))
    this.createLayer = (): RenderTarget =>
      own(device.target([own(device.renderbuffer('targets', 'rgba16f', width, height, samples))], depth))
    this.multisampled = {
      colorDepthTarget,
      fullTarget: extras.length > 0 ? own(device.target(colors, depth)) : colorDepthTarget,
    }
  }

  /**
   * A second multisampled colour buffer on the same depth, made on first use. The first cannot serve again: ANGLE's Vulkan
   * back end may put off its resolve until after the next clear.
   */
  get layerTarget(): RenderTarget | undefined {
    return (this.layer ??= this.createLayer?.())
  }

  /** The texture of an attachment that an active system has declared. */
  attachment(attachment: ViewAttachment): GpuTexture {
    return this.extras[this.attachments.indexOf(attachment)]
  }

  /** Brings the samples down into the textures: the colours' means, and one sample's depth. */
  resolve(withDepth: boolean): void {
    const { device, multisampled } = this
    if (!multisampled) return
    device.setTarget(this.colorDepthTarget)
    device.copy(multisampled.fullTarget, 0)
    if (withDepth) device.copy(multisampled.fullTarget, 'depth')
    for (let i = 0; i < this.extraTargets.length; i++) {
      device.setTarget(this.extraTargets[i])
      device.copy(multisampled.fullTarget, i + 1)
    }
  }

  dispose(): void {
    for (const resource of this.owned) resource.dispose()
  }
}

const NO_ATTACHMENTS: readonly ViewAttachment[] = []

/** Hands out surfaces. Views of one size and kind share one, each in its turn. */
export class ViewSurfaces {
  private readonly caches = new Variants<SizeCache<ViewSurface>>()

  constructor(private readonly device: Device) {}

  at(width: number, height: number, samples = 0, attachments = NO_ATTACHMENTS): ViewSurface {
    let node = this.caches.at(samples)
    for (let i = 0; i < attachments.length; i++) node = node.at(attachments[i])
    return (node.value ??= this.createCache(samples, attachments)).at(width, height)
  }

  private createCache(samples: number, attachments: readonly ViewAttachment[]): SizeCache<ViewSurface> {
    return this.device.bySize((width, height) => new ViewSurface(this.device, width, height, samples, attachments))
  }
}
