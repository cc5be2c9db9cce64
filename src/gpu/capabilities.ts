import { BLOCK_FORMATS } from './formats.ts'

export interface Capabilities {
  /** The longest side of a texture or a target. WebGL2 guarantees 2048. */
  readonly maxSize: number
  readonly maxLayers: number
  /** Textures that one fragment shader can read. WebGL2 guarantees 16. */
  readonly textureUnits: number
  /** Samples per pixel of an anti-aliased HDR target: 4, or fewer, or 0. */
  readonly samples: number
  /** The most taps of anisotropic filtering worth asking for; 1 is none. */
  readonly anisotropy: number
  /** Whether 32-bit float formats can be drawn to. Half floats always can. */
  readonly floatTargets: boolean
  /** Whether the driver can tell, without waiting, that a program has been linked. */
  readonly parallelCompile: boolean
  /** Whether clip-space depth can run from 0 to 1, which a reversed depth buffer needs to gain precision. */
  readonly clipControl: boolean
  readonly swiftShader: boolean
}

export function capabilitiesOf(gl: WebGL2RenderingContext): Capabilities {
  const limit = (name: number): number => gl.getParameter(name) as number
  const samples = gl.getInternalformatParameter(gl.RENDERBUFFER, gl.RGBA16F, gl.SAMPLES) as Int32Array | null
  return {
    maxSize: Math.min(limit(gl.MAX_TEXTURE_SIZE), limit(gl.MAX_RENDERBUFFER_SIZE)),
    maxLayers: limit(gl.MAX_ARRAY_TEXTURE_LAYERS),
    textureUnits: limit(gl.MAX_TEXTURE_IMAGE_UNITS),
    samples: samples?.find((count) => count <= 4) ?? 0,
    anisotropy: anisotropyOf(gl),
    floatTargets: gl.getExtension('EXT_color_buffer_float') !== null,
    clipControl: gl.getExtension('EXT_clip_control') !== null,
    swiftShader: /swiftshader/i.test(rendererName(gl)),
    parallelCompile: gl.getExtension('KHR_parallel_shader_compile') !== null,
  }
}

function rendererName(gl: WebGL2RenderingContext): string {
  const name = String(gl.getParameter(gl.RENDERER))
  const unmasked = name.startsWith('WebKit') ? gl.getExtension('WEBGL_debug_renderer_info') : null
  return unmasked ? String(gl.getParameter(unmasked.UNMASKED_RENDERER_WEBGL)) : name
}

function anisotropyOf(gl: WebGL2RenderingContext): number {
  const extension = gl.getExtension('EXT_texture_filter_anisotropic')
  // Mesa's software filter ignores the limit and visits the whole footprint: a floor to the horizon takes minutes.
  return extension && !rendererName(gl).includes('llvmpipe')
    ? (gl.getParameter(extension.MAX_TEXTURE_MAX_ANISOTROPY_EXT) as number)
    : 1
}

export function blockFormatsOf(gl: WebGL2RenderingContext): (keyof typeof BLOCK_FORMATS)[] {
  const names = Object.keys(BLOCK_FORMATS) as (keyof typeof BLOCK_FORMATS)[]
  return names.filter((name) =>
    (BLOCK_FORMATS[name].slice(1) as string[]).every((extension) => gl.getExtension(extension)),
  )
}
