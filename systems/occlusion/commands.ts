import applySource from '../../shaders/occlusion/apply.glsl'
import denoiseSource from '../../shaders/occlusion/denoise.glsl'
import marchSource from '../../shaders/occlusion/march.glsl'
import reduceSource from '../../shaders/occlusion/reduce.glsl'
import type { AmbientOcclusionFields } from '../../src/components/ambient-occlusion.ts'
import { Variants } from '../../src/frame/variants.ts'
import { BLEND, type Command, type Defines } from '../../src/gpu/command.ts'
import type { Device } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { Lens } from './lens.ts'

type Quality = AmbientOcclusionFields['quality']

/** Rays per texel, steps per ray, and halvings of the step that hits. A pixel averages nine texels' rays. */
const QUALITIES: Record<Quality, Defines> = {
  low: { RAYS: 2, STEPS: 3, SUBDIVISIONS: 0 },
  medium: { RAYS: 4, STEPS: 4, SUBDIVISIONS: 0 },
  high: { RAYS: 8, STEPS: 6, SUBDIVISIONS: 2 },
}

/** Every uniform of the four shaders, under its name in them. */
export class Inputs extends Lens {
  contrast = 1
  brightest = 1
  depthMap!: GpuTexture
  colorMap!: GpuTexture
  indirectMap!: GpuTexture
  albedoMap?: GpuTexture
  distanceMap!: GpuTexture
  marchedMap!: GpuTexture
  gatheredMap?: GpuTexture
  opennessMap!: GpuTexture
  bouncedMap?: GpuTexture
}

/** The pass's draws. Each is compiled when it is first asked for. */
export class Commands {
  private readonly compiled = new Variants<Command<Inputs>>()

  constructor(private readonly device: Device) {}

  reduce(): Command<Inputs> {
    return this.get(reduceSource, false)
  }

  march(quality: Quality, bounce: boolean): Command<Inputs> {
    return this.get(marchSource, bounce, QUALITIES[quality])
  }

  denoise(bounce: boolean): Command<Inputs> {
    return this.get(denoiseSource, bounce)
  }

  /** With `show`, the openness replaces the colour. */
  apply(bounce: boolean, show: boolean): Command<Inputs> {
    return this.get(applySource, bounce && !show, show ? SHOW : DARKEN)
  }

  private get(fragment: string, bounce: boolean, defines?: Defines): Command<Inputs> {
    return (this.compiled.at(fragment).at(bounce).at(defines).value ??= this.device.screenCommand({
      fragment,
      defines: { ...defines, BOUNCE: Number(bounce) },
      state: defines === DARKEN ? { blend: BLEND.add } : {},
    }))
  }
}

const SHOW: Defines = { SHOW: 1 }
const DARKEN: Defines = { SHOW: 0 }
