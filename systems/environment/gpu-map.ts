import type { MapContent, SkyMap } from '../../src/assets/environment/environment-map.ts'
import { atMost } from '../../src/assets/environment/image-map.ts'
import { pack, unpacked, type PackedImage } from '../../src/assets/environment/packed-image.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { RenderTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { planBake, type BakePlan } from './bake-plan.ts'

/** Uploading a texel counts as this many texture samples against the budget. */
const UPLOAD_COST = 0.5

/** A sky has leapt, not drifted, if its sun has moved by more than 6°, or a share of it has changed by more than 0.1. */
const LEAP_COSINE = 0.9945
const LEAP_SHARE = 0.1

/** One map's textures, and how far their making has come. */
export class GpuMap {
  readonly plan: BakePlan
  /** The map without its disc, with plain mipmaps. */
  readonly source: GpuTexture
  readonly sourceFaces: RenderTarget[]
  /** The same, blurred for each level of roughness. */
  readonly atlas: GpuTexture
  readonly atlasTarget: RenderTarget
  /** An image map's `rest`, for as long as the bake reads it. */
  panorama: GpuTexture | null = null
  /** The index of the plan's next step. */
  nextStep = 0
  /** How often the source cube has been drawn, and the map's revision when the last bake began. */
  fills = 0
  bakedRevision = -1
  /** The revision of the sky in the atlas's level 0. */
  irradianceRevision = -1

  /** An image map's background. It is made only if it is shown. */
  picture: GpuTexture | null = null
  pictureScale = 1

  private image: PackedImage | null = null
  private uploadedRows = 0
  /** The sky's sun direction, haze and clouds when the last bake began. */
  private readonly bakedSky = new Float64Array(5)

  constructor(
    private readonly device: Device,
    /** One sky can take another's place. */
    public map: MapContent,
  ) {
    const { sourceSize, atlasWidth, atlasHeight } = (this.plan = planBake(map))
    const common = { memory: 'radiance', format: 'rgba16f', filter: 'linear' } as const
    this.source = device.texture({ ...common, layers: 'cube', levels: 'all', width: sourceSize, height: sourceSize })
    this.sourceFaces = Array.from({ length: 6 }, (_, layer) => device.target([{ texture: this.source, layer }]))
    this.atlas = device.texture({ ...common, width: atlasWidth, height: atlasHeight })
    this.atlasTarget = device.target([this.atlas])
  }

  get baked(): boolean {
    return this.nextStep === this.plan.steps.length
  }

  noteBegun(): void {
    const { map, bakedSky } = this
    this.bakedRevision = map.revision
    if (map.layout !== 'sky') return
    bakedSky.set(map.options.sunDirection)
    bakedSky[3] = map.options.haze
    bakedSky[4] = map.options.clouds
  }

  /** Whether `sky` is so unlike the one that was baked that catching up step by step would show. */
  hasLeaptTo({ options }: SkyMap): boolean {
    const now = options.sunDirection
    const then = this.bakedSky
    const lengths = Math.hypot(now[0], now[1], now[2]) * Math.hypot(then[0], then[1], then[2])
    const cosine = (now[0] * then[0] + now[1] * then[1] + now[2] * then[2]) / lengths
    return (
      cosine < LEAP_COSINE ||
      Math.abs(options.haze - then[3]) > LEAP_SHARE ||
      Math.abs(options.clouds - then[4]) > LEAP_SHARE
    )
  }

  /** Uploads as many rows of the background as `budget` allows, and says whether all are there. */
  uploadPicture(budget: number): boolean {
    const { map, device } = this
    if (map.layout === 'sky') return true
    const cube = map.layout === 'cube'
    const { maxSize } = device.capabilities
    const fits = cube || Math.max(map.picture.width, map.picture.height) <= maxSize
    const { width, height, texels, scale } = (this.image ??= fits
      ? map.picture
      : pack(atMost(unpacked(map.picture), maxSize)))
    const picture = (this.picture ??= pictureTexture(device, this.image, cube))
    this.pictureScale = scale
    const end = Math.min(height, this.uploadedRows + Math.floor(Math.max(budget, 0) / (width * UPLOAD_COST)))
    while (this.uploadedRows < end) {
      const top = this.uploadedRows % picture.height
      const rows = Math.min(end - this.uploadedRows, picture.height - top)
      picture.writeRect(
        texels,
        0,
        top,
        width,
        rows,
        this.uploadedRows * width,
        0,
        Math.floor(this.uploadedRows / picture.height),
      )
      this.uploadedRows += rows
    }
    return end === height
  }

  dispose(): void {
    for (const resource of [
      ...this.sourceFaces,
      this.atlasTarget,
      this.source,
      this.atlas,
      this.panorama,
      this.picture,
    ])
      resource?.dispose()
  }
}

/** An empty texture for a panorama, or for six faces one below the other. */
export function pictureTexture(device: Device, { width, height }: PackedImage, cube: boolean): GpuTexture {
  const shape = cube ? ({ layers: 'cube', height: width } as const) : ({ wrapU: 'repeat', height } as const)
  return device.texture({ memory: 'radiance', format: 'rgb9e5', filter: 'linear', width, ...shape })
}
