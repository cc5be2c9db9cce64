import { glslTypeOf, NOTHING_BEHIND, type MaterialShader } from '../assets/material-shader.ts'
import { describe, isList } from '../base/describe.ts'
import type { UniformValue } from '../gpu/command.ts'
import type { ShaderError } from '../gpu/program.ts'
import type { TextureCache } from './texture-cache.ts'

/** A game's GLSL, placed so that the compiler counts its lines from 1, under source number 1. */
export function numbered(source: string): string {
  return `\n#line 1 1\n${source}\n#line 1 0\n`
}

/** The compiler's log, with the places in `numbered` source as plain line numbers. */
export function compilerMessage(error: ShaderError): string {
  return error.log.replace(/^ERROR: 1:(\d+):/gm, 'line $1:')
}

/** A material's own shader, with the values that its uniforms have this frame. */
export class CustomShader {
  readonly vertexSource: string
  readonly surfaceSource: string
  /** Equal for shaders that can share a program. */
  readonly key: string
  readonly names: readonly string[]
  /** How many of them are textures. */
  readonly samplerCount: number
  readonly values: UniformValue[] = []
  /** Whether a value differs from the last frame's. */
  changed = true

  private readonly types: readonly (string | undefined)[]
  private readonly seen: number[] = []
  private cursor = 0

  constructor(readonly shader: MaterialShader) {
    this.names = Object.keys(shader.uniforms)
    this.types = this.names.map((name) => glslTypeOf(shader.uniforms[name]))
    this.samplerCount = this.types.filter((type) => type === 'sampler2D').length
    const declarations = this.names.map((name, i) => `uniform ${this.types[i]} ${name};`).join('')
    this.vertexSource = declarations + numbered(shader.vertex)
    this.surfaceSource = declarations + (shader.readsBehind ? NOTHING_BEHIND : '') + numbered(shader.surface)
    this.key = this.vertexSource + this.surfaceSource
  }

  refresh(textures: TextureCache): void {
    this.changed = this.values.length < this.names.length
    this.cursor = 0
    for (let i = 0; i < this.names.length; i++) {
      const value = this.shader.uniforms[this.names[i]]
      if (!this.types[i] || glslTypeOf(value) !== this.types[i]) {
        throw new Error(
          `shader.uniforms.${this.names[i]} must stay a finite ${this.types[i] ?? 'value'} (got ${describe(value)}).`,
        )
      }
      if (typeof value === 'number') this.note(value)
      else if (isList(value)) for (let j = 0; j < value.length; j++) this.note(value[j] as number)
      else this.note(value.revision)
      const next = typeof value === 'number' || isList(value) ? (value as UniformValue) : textures.get(value, false)
      this.changed ||= this.types[i] === 'sampler2D' && next !== this.values[i]
      this.values[i] = next
    }
  }

  private note(value: number): void {
    this.changed ||= this.seen[this.cursor] !== value
    this.seen[this.cursor++] = value
  }
}
