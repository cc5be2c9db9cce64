import fillIrradiance from '../../shaders/environment/fill-irradiance.glsl'
import fillPanorama from '../../shaders/environment/fill-panorama.glsl'
import fillSky from '../../shaders/environment/fill-sky.glsl'
import prefilter from '../../shaders/environment/prefilter.glsl'
import type { SkyMap } from '../../src/assets/environment/environment-map.ts'
import type { Device, LinkingCommand } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { costOf, type BakeStep } from './bake-plan.ts'
import { pictureTexture, type GpuMap } from './gpu-map.ts'
import { createSkyChunk, type SkyChunk } from './sky-chunk.ts'

/** Draws the steps of a map's plan. Each shader is linked when it is first needed. */
export class Baker {
  private readonly commands = new Map<string, LinkingCommand<BakeStep>>()
  private texture: GpuTexture | null = null
  private skyChunk?: SkyChunk

  constructor(private readonly device: Device) {}

  /** The chunk for sky.glsl, holding `sky`. */
  chunkOf(sky: SkyMap): SkyChunk {
    this.skyChunk ??= createSkyChunk(this.device)
    this.skyChunk.update(sky)
    return this.skyChunk
  }

  /** Goes on with the bake as far as `budget` allows, and returns what is left of it. */
  advance(target: GpuMap, budget: number): number {
    const { map, plan } = target
    let left = budget
    if (!target.baked && !this.isLinked(target)) return 0
    for (; !target.baked; target.nextStep++) {
      const step = plan.steps[target.nextStep]
      left -= costOf(step)
      if (left < 0) return 0
      if (target.nextStep === 0) this.begin(target)
      if (step.alpha2 > 0) this.draw(target, step, prefilter, target.source)
      else this.draw(target, step, map.layout === 'sky' ? fillSky : fillPanorama, target.panorama)
      if (step.face === 5) {
        target.source.generateMipmaps()
        target.fills++
      }
    }
    target.panorama?.dispose()
    target.panorama = null
    return left
  }

  /** Brings a sky's diffuse light up to date. */
  drawIrradiance(target: GpuMap): void {
    if (target.irradianceRevision === target.map.revision) return
    target.irradianceRevision = target.map.revision
    const { irradianceSteps } = target.plan
    for (let i = 0; i < irradianceSteps.length; i++) this.draw(target, irradianceSteps[i], fillIrradiance, null)
  }

  private isLinked({ map }: GpuMap): boolean {
    const { linker } = this.device
    const filters = linker.canDraw(this.commandFor(prefilter, null))
    if (map.layout !== 'sky') return linker.canDraw(this.commandFor(fillPanorama, null)) && filters
    const chunk = this.chunkOf(map)
    const fills = linker.canDraw(this.commandFor(fillSky, chunk))
    return linker.canDraw(this.commandFor(fillIrradiance, chunk)) && fills && filters
  }

  private begin(target: GpuMap): void {
    const { map } = target
    target.noteBegun()
    if (map.layout === 'sky') return
    target.panorama ??= pictureTexture(this.device, map.rest, false)
    target.panorama.write(map.rest.texels)
  }

  /** Without a texture, the shader reads the sky. */
  private draw(target: GpuMap, step: BakeStep, fragment: string, texture: GpuTexture | null): void {
    const chunk = texture ? null : this.chunkOf(target.map as SkyMap)
    const command = this.commandFor(fragment, chunk)
    this.texture = texture
    this.device.setTarget(step.face < 0 ? target.atlasTarget : target.sourceFaces[step.face], step.rect)
    command(step)
  }

  private commandFor(fragment: string, chunk: SkyChunk | null): LinkingCommand<BakeStep> {
    return this.commands.get(fragment) ?? this.compile(fragment, chunk)
  }

  private compile(fragment: string, chunk: SkyChunk | null): LinkingCommand<BakeStep> {
    const texture = (): GpuTexture => this.texture as GpuTexture
    const command = this.device.screenCommand<BakeStep>({
      fragment,
      fragmentChunks: chunk ? [chunk] : [],
      uniforms: { panorama: texture, source: texture, sourceSize: () => texture().width },
    })
    this.commands.set(fragment, command)
    return command
  }
}
