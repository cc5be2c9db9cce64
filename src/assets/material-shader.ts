import { describe, isList } from '../base/describe.ts'
import { flag, isNumbers, number, resolveFields, text, type Schema } from '../base/fields.ts'
import type { Texture } from './texture.ts'

/** A float, a vec2 to vec4, a mat4, or a sampler2D that is read as stored, without sRGB decoding. */
export type ShaderUniform = number | readonly number[] | Texture

export interface MaterialShaderOptions {
  /** GLSL that defines `void displace(inout Vertex vertex)`. It moves the shadow too. */
  vertex: string
  /** GLSL that defines `void describe(inout Surface surface)`. It runs after the material's own textures. */
  surface: string
  /** Declared for both functions, by name. Their values can be assigned at any time, but not their types. */
  uniforms: Record<string, ShaderUniform>
  /** The farthest that `vertex` moves a vertex, in the mesh's own units. Too low, and the mesh vanishes at the screen's edge. */
  maxDisplacement: number
  /**
   * Lets `surface` call `vec3 colorBehind(vec3 offset)` and `float depthBehind(vec3 offset)`, which give the light and the
   * metres to what is seen through a point `offset` from this one. The material is then drawn as glass is.
   */
  readsBehind: boolean
}

/** A game's own GLSL for a material's `shader` field. */
export interface MaterialShader extends Readonly<MaterialShaderOptions> {
  readonly kind: 'shader'
}

const schema: Schema<MaterialShaderOptions> = {
  vertex: text(''),
  surface: text(''),
  uniforms: {
    initial: {},
    expected: 'an object of values by name',
    accepts: (value) => typeof value === 'object' && value !== null && !isList(value),
  },
  maxDisplacement: number(1, { min: 0 }),
  readsBehind: flag(false),
}

/** What such a shader finds in the passes that have no picture behind it, such as the shadow's. */
export const NOTHING_BEHIND = '\n#ifndef GLASS\n#define colorBehind(o) vec3(0)\n#define depthBehind(o) 1e4\n#endif'

export function materialShader(options: Partial<MaterialShaderOptions>): MaterialShader {
  const fields = resolveFields('materialShader', schema, options)
  for (const [name, value] of Object.entries(fields.uniforms)) {
    if (!/^[a-z]\w*$/i.test(name))
      throw new Error(`materialShader: the uniform name ${describe(name)} is not a GLSL name.`)
    if (!glslTypeOf(value)) {
      throw new Error(
        `materialShader: uniforms.${name} must be 1, 2, 3, 4 or 16 finite numbers, or a texture (got ${describe(value)}).`,
      )
    }
  }
  return { kind: 'shader', ...fields, uniforms: { ...fields.uniforms } }
}

export function glslTypeOf(value: ShaderUniform): string | undefined {
  if (Number.isFinite(value)) return 'float'
  if (isNumbers(value, 2)) return 'vec2'
  if (isNumbers(value, 3)) return 'vec3'
  if (isNumbers(value, 4)) return 'vec4'
  if (isNumbers(value, 16)) return 'mat4'
  return (value as Texture | null)?.kind === 'texture' ? 'sampler2D' : undefined
}
