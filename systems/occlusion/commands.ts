import applySource from '../../shaders/occlusion/apply.glsl'
import denoiseSource from '../../shaders/occlusion/denoise.glsl'
import marchSource from '../../shaders/occlusion/march.glsl'
import reduceSource from '../../shaders/occlusion/reduce.glsl'
import type { AmbientOcclusionFields } from '../../src/components/ambient-occlusion.ts'
import { Variants } from '../../src/base/variants.ts'
import { BLEND, type Command, type Defines } from '../../src/gpu/command.ts'
import type { Device, LinkingCommand } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { Lens } from './lens.ts'

type Quality = AmbientOcclusionFields['quality']

/** Rays per texel. A pixel averages the rays of nine texels. */
export const RAYS: Record<Quality, number> = { low: 3, medium: 7, high: 10 }

/** Steps per ray, and halvings of the step that hits. */
const MARCHES: Record<Quality, Defines> = {
  low: { STEPS: 3, SUBDIVISIONS: 0 },
  medium: { STEPS: 5, SUBDIVISIONS: 0 },
  high: { STEPS: 6, SUBDIVISIONS: 2 },
}

const SHOW: Defines = { SHOW: 1 }
const DARKEN: Defines = { SHOW: 0 }

/** Every uniform of the four shaders, under its name in them. */
export class Inputs extends Lens {
  rays = 1
  contrast = 1
  brightest = 1
  depthMap!: GpuTexture
  colorMap!: GpuTexture
  indirectMap!: GpuTexture
  albedoMap?: GpuTexture
  distanceMap!: GpuTexture
  marchedMap!: GpuTexture
  gatheredMap?: GpuTexture
  visibilityMap!: GpuTexture
  bouncedMap?: GpuTexture
}

/** The pass's draws. Each begins to link when it is first asked for. */
export class Commands {
  private readonly compiled = new Variants<LinkingCommand<Inputs>>()
  /** The march that last ran, without a bounce and with one. It goes on while that of another quality links. */
  private readonly marches: Command<Inputs>[] = []

  constructor(private readonly device: Device) {}

  /** Begins to link all that a camera with these settings needs. */
  prepare(quality: Quality, bounce: boolean, applied: boolean): void {
    this.reduce()
    this.get(marchSource, bounce, MARCHES[quality])
    this.denoise(bounce)
    if (applied) this.apply(bounce, false)
  }

  reduce(): Command<Inputs> {
    return this.get(reduceSource, false)
  }

  march(quality: Quality, bounce: boolean): Command<Inputs> {
    const wanted = this.get(marchSource, bounce, MARCHES[quality])
    if (!this.marches[+bounce] || this.device.linker.canDraw(wanted)) this.marches[+bounce] = wanted
    return this.marches[+bounce]
  }

  denoise(bounce: boolean): Command<Inputs> {
    return this.get(denoiseSource, bounce)
  }

  /** With `show`, the visibility replaces the colour. */
  apply(bounce: boolean, show: boolean): Command<Inputs> {
    return this.get(applySource, bounce && !show, show ? SHOW : DARKEN)
  }

  private get(fragment: string, bounce: boolean, defines?: Defines): LinkingCommand<Inputs> {
    return (this.compiled.at(fragment).at(bounce).at(defines).value ??= this.device.screenCommand({
      fragment,
      defines: { ...defines, BOUNCE: Number(bounce) },
      state: defines === DARKEN ? { blend: BLEND.add } : {},
    }))
  }
}
