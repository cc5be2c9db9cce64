import type { ShaderUniform } from '../material-shader.ts'

/** Numbers for a shader to read through a linear filter: 4 per texel, stored as half floats. */
export interface BrdfTable {
  readonly kind: 'table'
  readonly width: number
  readonly height: number
  readonly data: Float32Array
}

/** What stays put as the view turns: a broad lobe's place on the surface, or a narrow one's reflection. */
export type Warp = 'normal' | 'mirror'

/** One term of a BRDF. */
export interface Lobe {
  /** The GGX roughness of about the same width. It steers the sampling and sizes the maps. */
  readonly roughness: number
  readonly warp: Warp
  /** How far the material's base colour, texture and vertex colours tint the lobe, from 0 to 1. */
  readonly tint: number
}

/** How a surface reflects light. It never changes: give the material a new one instead. */
export interface Brdf {
  readonly kind: 'brdf'
  /** The function that made it, for messages. */
  readonly model: string
  /** Defines `vec3 diffuseLobe(vec3 l, vec3 v, vec3 n)`, `glossyLobe` and `coatLobe`, or some of them. */
  readonly glsl: string
  readonly uniforms: Readonly<Record<string, ShaderUniform | BrdfTable>>
  readonly diffuse: Lobe | null
  readonly glossy: Lobe | null
  /** A coat reads the environment itself, and has no maps. */
  readonly coat: Lobe | null
}

export const MATT: Lobe = { roughness: 1, warp: 'normal', tint: 1 }

export function mirrorLobe(roughness: number, tint = 0): Lobe {
  return { roughness, warp: 'mirror', tint }
}

export function createBrdf(
  model: string,
  glsl: string,
  uniforms: Brdf['uniforms'],
  lobes: Partial<Pick<Brdf, 'diffuse' | 'glossy' | 'coat'>>,
): Brdf {
  const none = { diffuse: null, glossy: null, coat: null }
  return Object.freeze({ kind: 'brdf', model, glsl, uniforms: Object.freeze(uniforms), ...none, ...lobes })
}
