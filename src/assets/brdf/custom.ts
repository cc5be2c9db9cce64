import { describe, isList } from '../../base/describe.ts'
import { fraction, owned, resolveFields, text, type Schema } from '../../base/fields.ts'
import { glslTypeOf, type ShaderUniform } from '../material-shader.ts'
import { createBrdf, MATT, mirrorLobe, type Brdf } from './brdf.ts'

export interface CustomBrdfOptions {
  /**
   * Defines `vec3 diffuseLobe(vec3 l, vec3 v, vec3 n)`, `vec3 glossyLobe(vec3 l, vec3 v, vec3 n)` or both. Their sum is
   * the BRDF, without the cosine. It must depend only on the angles between the three unit vectors.
   */
  glsl: string
  /** Declared for the GLSL, by name. */
  uniforms?: Record<string, ShaderUniform>
  /** The GGX roughness that is about as wide as the glossy lobe. Too high blurs reflections; too low blotches them. */
  roughness?: number
}

const schema: Schema<Required<CustomBrdfOptions>> = {
  glsl: text(''),
  uniforms: {
    initial: {},
    expected: 'an object of values by name',
    accepts: (value) => typeof value === 'object' && value !== null && !isList(value),
  },
  roughness: fraction(0.4),
}

/** A BRDF from a game's own GLSL. Base colours and textures tint its diffuse lobe. */
export function customBrdf(options: CustomBrdfOptions): Brdf {
  const { glsl, uniforms, roughness } = resolveFields('customBrdf', schema, options)
  const code = glsl.replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '')
  const diffuse = /\bdiffuseLobe\s*\(/.test(code) ? MATT : null
  const glossy = /\bglossyLobe\s*\(/.test(code) ? mirrorLobe(roughness) : null
  if (!diffuse && !glossy) {
    throw new Error('customBrdf: glsl must define vec3 diffuseLobe(vec3 l, vec3 v, vec3 n), glossyLobe, or both.')
  }
  const copies: Record<string, ShaderUniform> = {}
  for (const [name, value] of Object.entries(uniforms)) {
    if (!/^[a-z]\w*$/i.test(name)) throw new Error(`customBrdf: the uniform name ${describe(name)} is not a GLSL name.`)
    if (!glslTypeOf(value)) {
      throw new Error(
        `customBrdf: uniforms.${name} must be 1, 2, 3, 4 or 16 finite numbers, or a texture (got ${describe(value)}).`,
      )
    }
    copies[name] = owned(value)
  }
  return createBrdf('customBrdf', glsl, copies, { diffuse, glossy })
}
