import fillPanorama from '../../../shaders/radiance/environment/fill-panorama.glsl'
import fillSky from '../../../shaders/radiance/environment/fill-sky.glsl'
import prefilter from '../../../shaders/radiance/environment/prefilter.glsl'
import type { SkyMap } from '../../../src/assets/environment/environment-map.ts'
import type { Command } from '../../../src/gpu/command.ts'
import type { Device } from '../../../src/gpu/device.ts'
import type { GpuTexture } from '../../../src/gpu/texture.ts'
import type { BakeStep } from './bake-plan.ts'
import { pictureTexture, type GpuMap } from './gpu-map.ts'
import { createSkyChunk, type SkyChunk } from './sky-chunk.ts'

/** For each of GL's cube faces, the directions of its s and t axes and of its centre. */
const MAP_FROM_FACE = [
  [0, 0, -1, 0, -1, 0, 1, 0, 0],
  [0, 0, 1, 0, -1, 0, -1, 0, 0],
  [1, 0, 0, 0, 0, 1, 0, 1, 0],
  [1, 0, 0, 0, 0, -1, 0, -1, 0],
  [1, 0, 0, 0, -1, 0, 0, 0, 1],
  [-1, 0, 0, 0, -1, 0, 0, 0, -1],
]

/** Draws a map's cubes, a few faces at a time. Each shader is compiled when it is first needed. */
export class Baker {
  private readonly props = {
    mapFromFace: MAP_FROM_FACE[0],
    texel: 1,
    alpha2: 0,
    samples: 1,
    sourceSize: 1,
    source: null as GpuTexture | null,
    panorama: null as GpuTexture | null,
  }
  private skyChunk?: SkyChunk
  private fillSky?: Command<Baker['props']>
  private fillPanorama?: Command<Baker['props']>
  private prefilter?: Command<Baker['props']>

  constructor(private readonly device: Device) {}

  /** The chunk for sky.glsl, holding `sky`. */
  chunkOf(sky: SkyMap): SkyChunk {
    this.skyChunk ??= createSkyChunk(this.device)
    this.skyChunk.update(sky)
    return this.skyChunk
  }

  /** Goes on with the bake as far as `budget` allows, but by one step at least. Returns what is left of the budget. */
  advance(target: GpuMap, budget: number): number {
    const { steps, fillCost } = target.plan
    for (let left = budget; ; target.nextStep++) {
      if (target.baked) return left
      const step = target.nextStep < 0 ? null : steps[target.nextStep]
      const cost = step ? step.cost : fillCost
      if (cost > left && left < budget) return 0
      left -= cost
      if (step) this.filter(target, step)
      else this.fill(target)
    }
  }

  private fill(target: GpuMap): void {
    const { device, props } = this
    const { map } = target
    let draw: Command<typeof props>
    if (map.layout === 'sky') {
      const chunk = this.chunkOf(map)
      draw = this.fillSky ??= device.screenCommand({ fragment: fillSky, fragmentChunks: [chunk] })
    } else {
      draw = this.fillPanorama ??= device.screenCommand({ fragment: fillPanorama })
      props.panorama = pictureTexture(device, map.rest, false)
      props.panorama.write(map.rest.texels)
    }
    props.texel = 1 / target.plan.size
    for (let face = 0; face < 6; face++) {
      props.mapFromFace = MAP_FROM_FACE[face]
      device.setTarget(target.sourceFaces[face])
      draw(props)
    }
    props.panorama?.dispose()
    props.panorama = null
    target.source.generateMipmaps()
    target.noteFilled()
  }

  private filter(target: GpuMap, { level, face, texel, alpha2, samples }: BakeStep): void {
    const { device, props } = this
    device.setTarget(target.filteredFaces[level * 6 + face])
    if (level === 0) return device.copy(target.sourceFaces[face], 0)
    props.mapFromFace = MAP_FROM_FACE[face]
    props.texel = texel
    props.alpha2 = alpha2
    props.samples = samples
    props.source = target.source
    props.sourceSize = target.plan.size
    this.prefilter ??= device.screenCommand({ fragment: prefilter })
    this.prefilter(props)
  }
}
