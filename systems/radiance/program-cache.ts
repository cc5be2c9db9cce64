import shadePicture from '../../shaders/radiance/shade-picture.glsl'
import shade from '../../shaders/radiance/shade.glsl'
import type { Brdf } from '../../src/assets/brdf/brdf.ts'
import type { RadianceMaterial } from '../../src/assets/radiance-material.ts'
import type { MaterialChunk } from '../../src/frame/frame.ts'
import type { UniformValue } from '../../src/gpu/command.ts'
import type { Device, LinkingCommand } from '../../src/gpu/device.ts'
import type { TextureTarget } from '../../src/gpu/target.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { compileUpdate, type BlendedMap } from './blended-map.ts'
import { BrdfProgram, sourceOf } from './brdf-program.ts'
import { PICTURE_REACH } from './limits.ts'

const NO_VIEW = [0, 0, 1]

/** What shading reads of a material that has a BRDF. */
export interface BakedInputs {
  readonly albedos: TextureTarget
  readonly lobes: readonly ({ readonly blended: BlendedMap } | null)[]
  readonly values: readonly UniformValue[]
  readonly roughnesses: Float32Array
  readonly tints: Float32Array
  readonly glossyMirrors: boolean
  readonly glossySharp: boolean
}

/** The same for one that is given as pictures. */
export interface PicturedInputs {
  readonly picture: GpuTexture
  readonly blended: BlendedMap | null
}

export interface Family {
  readonly program: BrdfProgram
  readonly chunk: MaterialChunk
}

/** The shaders that materials share. Each is compiled when it is first needed. */
export class RadianceProgramCache {
  readonly matcapChunk = this.pictureChunk(true)
  readonly photographChunk = this.pictureChunk(false)
  private readonly families = new Map<string, Family>()
  private updateCommand?: LinkingCommand<BlendedMap>
  private emptyTexture?: GpuTexture

  constructor(
    readonly device: Device,
    private readonly lightOf: (material: RadianceMaterial) => BakedInputs | PicturedInputs | null | undefined,
  ) {}

  get update(): LinkingCommand<BlendedMap> {
    return (this.updateCommand ??= compileUpdate(this.device))
  }

  /** It stands in for a map that does not exist. */
  get empty(): GpuTexture {
    return (this.emptyTexture ??= this.device.texture({ memory: 'radiance', format: 'rgba8', width: 1, height: 1 }))
  }

  /** Whether the programs that bake and blend its maps can be used in this frame. The first call begins to link them. */
  canLight(brdf: RadianceMaterial['brdf']): boolean {
    const { linker } = this.device
    const blends = linker.canDraw(this.update)
    if (brdf.kind !== 'brdf') return blends
    const { albedo, bake } = this.begun(brdf).program
    return blends && linker.canDraw(albedo) && linker.canDraw(bake)
  }

  /** Throws a `ShaderError` if the BRDF's GLSL is at fault. */
  familyOf(brdf: Brdf): Family {
    const family = this.begun(brdf)
    family.program.albedo.pending.finish()
    return family
  }

  private begun(brdf: Brdf): Family {
    const key = `${sourceOf(brdf)}${!brdf.diffuse}`
    let family = this.families.get(key)
    if (!family) this.families.set(key, (family = this.createFamily(new BrdfProgram(this.device, brdf))))
    return family
  }

  private createFamily(program: BrdfProgram): Family {
    let light: BakedInputs
    const chunk: MaterialChunk = {
      source: `${program.chunk.source}\n${shade}`,
      defines: program.chunk.defines,
      samplers: {
        ...program.chunk.samplers,
        radianceAlbedos: () => light.albedos.colors[0],
        diffuseMap: () => light.lobes[0]?.blended.texture ?? this.empty,
        glossyMap: () => light.lobes[1]?.blended.texture ?? this.empty,
      },
      uniforms: {
        ...program.chunk.uniforms,
        lobeRoughnesses: () => light.roughnesses,
        lobeTints: () => light.tints,
        glossyMirrors: () => light.glossyMirrors,
        glossySharp: () => light.glossySharp,
        glossyView: () => light.lobes[1]?.blended.view ?? NO_VIEW,
      },
      select: (material) => {
        light = this.lightOf(material) as BakedInputs
        program.values = light.values
      },
    }
    return { program, chunk }
  }

  private pictureChunk(matcap: boolean): MaterialChunk {
    let light: PicturedInputs
    return {
      source: shadePicture,
      defines: { MATCAP: matcap, PICTURE_REACH },
      samplers: { ballPicture: () => light.picture },
      uniforms: { ballMirrors: () => light.blended?.mirrors ?? false },
      select: (material) => {
        light = this.lightOf(material) as PicturedInputs
      },
    }
  }
}
