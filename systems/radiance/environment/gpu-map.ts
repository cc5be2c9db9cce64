import type { MapContent, SkyMap } from '../../../src/assets/environment/environment-map.ts'
import { atMost } from '../../../src/assets/environment/image-map.ts'
import { pack, unpacked, type PackedImage } from '../../../src/assets/environment/packed-image.ts'
import type { Device } from '../../../src/gpu/device.ts'
import type { RenderTarget } from '../../../src/gpu/target.ts'
import type { GpuTexture } from '../../../src/gpu/texture.ts'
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
  /** The same, with each level blurred for a roughness. */
  readonly filtered: GpuTexture
  readonly sourceFaces: RenderTarget[]
  readonly filteredFaces: RenderTarget[]
  /** The index of the plan's next step, or −1 while the source cube has yet to be drawn. */
  nextStep = -1
  /** How often the source cube has been drawn, and the map's revision at the last time. */
  fills = 0
  filledRevision = -1

  /** An image map's background. It is made only if it is shown. */
  picture: GpuTexture | null = null
  pictureScale = 1

  private image: PackedImage | null = null
  private uploadedRows = 0
  /** The sky's sun direction, haze and clouds at the last fill. */
  private readonly filledSky = new Float64Array(5)

  constructor(
    private readonly device: Device,
    /** One sky can take another's place. */
    public map: MapContent,
  ) {
    const { size, levels, steps } = (this.plan = planBake(map))
    const cube = {
      memory: 'radiance',
      format: 'rgba16f',
      layers: 'cube',
      filter: 'linear',
      width: size,
      height: size,
    } as const
    this.source = device.texture({ ...cube, levels: 'all' })
    this.filtered = device.texture({ ...cube, levels })
    this.sourceFaces = steps.slice(0, 6).map(({ face }) => device.target([{ texture: this.source, layer: face }]))
    this.filteredFaces = steps.map(({ level, face }) => device.target([{ texture: this.filtered, level, layer: face }]))
  }

  get baked(): boolean {
    return this.nextStep === this.plan.steps.length
  }

  noteFilled(): void {
    const { map, filledSky } = this
    this.fills++
    this.filledRevision = map.revision
    if (map.layout !== 'sky') return
    filledSky.set(map.options.sunDirection)
    filledSky[3] = map.options.haze
    filledSky[4] = map.options.clouds
  }

  /** Whether `sky` is so unlike the one in the cubes that catching up face by face would show. */
  hasLeaptTo({ options }: SkyMap): boolean {
    const now = options.sunDirection
    const then = this.filledSky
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
    for (const resource of [...this.sourceFaces, ...this.filteredFaces, this.source, this.filtered, this.picture])
      resource?.dispose()
  }
}

/** An empty texture for a panorama, or for six faces one below the other. */
export function pictureTexture(device: Device, { width, height }: PackedImage, cube: boolean): GpuTexture {
  const shape = cube ? ({ layers: 'cube', height: width } as const) : ({ wrapU: 'repeat', height } as const)
  return device.texture({ memory: 'radiance', format: 'rgb9e5', filter: 'linear', width, ...shape })
}
