import math from '../../shaders/common/math.glsl'
import albedo from '../../shaders/radiance/albedo.glsl'
import bake from '../../shaders/radiance/bake.glsl'
import type { Brdf, BrdfTable, Lobe } from '../../src/assets/brdf/brdf.ts'
import { glslTypeOf, type ShaderUniform } from '../../src/assets/material-shader.ts'
import { numbered } from '../../src/material/custom-shader.ts'
import type { ShaderChunk, UniformValue } from '../../src/gpu/command.ts'
import type { Device, LinkingCommand } from '../../src/gpu/device.ts'
import type { GpuTexture } from '../../src/gpu/texture.ts'
import { ALBEDO_WIDTH, MIN_LOBE_ALPHA } from './limits.ts'

/** What sample-lobe.glsl reads. */
export class Sampling {
  readonly lobeAlpha: number
  readonly cosineSamples: number

  /** `lobeIndex` is 0 for the diffuse lobe, 1 for the glossy one and 2 for the coat. */
  constructor(
    readonly lobeIndex: number,
    { roughness, warp }: Lobe,
    readonly lobeSamples: number,
  ) {
    this.lobeAlpha = Math.max(roughness ** 2, MIN_LOBE_ALPHA)
    this.cosineSamples = warp === 'normal' ? lobeSamples : lobeSamples / 8
  }
}

export class BakeProps extends Sampling {
  environmentCube!: GpuTexture
  mapFromSource!: Float32Array
  mirrorWarp = false
  mapSize = 0
}

function typeOf(value: ShaderUniform | BrdfTable): string {
  return glslTypeOf(value as ShaderUniform) ?? 'sampler2D'
}

/** A BRDF's GLSL with its uniforms declared. They get a prefix, so that no name of a game's can clash with the renderer's. */
export function sourceOf({ glsl, uniforms }: Brdf): string {
  const names = Object.keys(uniforms)
  const before = names.map((name) => `uniform ${typeOf(uniforms[name])} brdf_${name};\n#define ${name} brdf_${name}\n`)
  return `${before.join('')}${numbered(glsl)}${names.map((name) => `#undef ${name}\n`).join('')}`
}

/** The commands for all BRDFs of one source. */
export class BrdfProgram {
  /** The uniforms of the BRDF that is about to be drawn, in the order of its `uniforms`. */
  values: readonly UniformValue[] = []
  readonly chunk: ShaderChunk
  readonly bake: LinkingCommand<BakeProps>
  readonly albedo: LinkingCommand<Sampling>

  constructor(device: Device, brdf: Brdf) {
    const getters = (samplers: boolean): ShaderChunk['uniforms'] =>
      Object.fromEntries(
        Object.entries(brdf.uniforms).flatMap(([name, value], i) =>
          (typeOf(value) === 'sampler2D') === samplers ? [[`brdf_${name}`, (): UniformValue => this.values[i]]] : [],
        ),
      )
    this.chunk = {
      source: `${math}\n${sourceOf(brdf)}`,
      defines: {
        DIFFUSE_LOBE: !!brdf.diffuse,
        GLOSSY_LOBE: !!brdf.glossy,
        COAT_LOBE: !!brdf.coat,
        ALBEDO_WIDTH,
        MIN_LOBE_ALPHA,
      },
      uniforms: getters(false),
      samplers: getters(true) as ShaderChunk['samplers'],
    }
    this.albedo = device.screenCommand({ fragmentChunks: [this.chunk], fragment: albedo })
    this.bake = device.screenCommand({ fragmentChunks: [this.chunk], fragment: bake })
  }
}
