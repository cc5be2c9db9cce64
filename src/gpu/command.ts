import type { BlendingOptions, CullingOptions, DepthTestOptions, DrawConfig } from 'regl'
import { declarationOf, type BlockLayout, type UniformBlock } from './block.ts'
import { expandHooks, flatten } from './chunk.ts'
import type { Defines, ShaderChunk, Uniforms, UniformValue } from './chunk.ts'
import type { LinkingProgram } from './program.ts'
import type { Adapter } from './regl-adapter.ts'

export type { Defines, ShaderChunk, Uniforms, UniformValue }

/** regl takes a function for any single option, though its types do not say so. */
type Nested<Options> = { readonly [Name in keyof Options]?: Options[Name] | (() => Options[Name]) }

export interface DrawState extends Pick<DrawConfig, 'colorMask' | 'frontFace' | 'polygonOffset' | 'sample'> {
  readonly blend?: Nested<BlendingOptions>
  readonly cull?: Nested<CullingOptions>
  readonly depth?: Nested<DepthTestOptions>
}

export interface CommandSpec<Props> {
  readonly vertex: string
  readonly fragment: string
  readonly defines?: Defines
  /** Placed before the shader's own text. Their defines, blocks and uniforms serve both stages. */
  readonly vertexChunks?: readonly ShaderChunk<Props>[]
  readonly fragmentChunks?: readonly ShaderChunk<Props>[]
  /** Declared for both stages, and bound at each submission. */
  readonly blocks?: readonly UniformBlock[]
  /** Declared only: the caller binds a block of each. */
  readonly layouts?: readonly BlockLayout[]
  /** Any uniform that has no getter, here or in a chunk, is read from the props by its name. */
  readonly uniforms?: Uniforms<Props>
  /** regl's own options. Unless they say otherwise there is no depth test, blending or culling. */
  readonly state?: DrawState
  /** regl's own options for what is drawn. Without a `vao`, vertices come from `gl_VertexID`. */
  readonly draw: Pick<DrawConfig, 'count' | 'instances' | 'offset' | 'primitive' | 'vao'>
}

/** Draws into the device's current target. A list of props goes through regl's batch mode. */
export type Command<Props = void> = (props: Props | readonly Props[]) => void

/** regl's `blend` option for the usual cases. */
export const BLEND = {
  add: { enable: true, func: { src: 'one', dst: 'one' } },
  premultiplied: { enable: true, func: { src: 'one', dst: 'one minus src alpha' } },
} as const satisfies Record<string, DrawState['blend']>

/** The depth test of a view, whose depth buffer is reversed: nearer is greater. */
export const DEPTH_TEST = { enable: true, func: 'gequal' } as const

const PRECISE = 'float int sampler2D samplerCube sampler2DArray sampler2DShadow usampler2D'.split(' ')
const PREAMBLE = `#version 300 es\n${PRECISE.map((type) => `precision highp ${type};`).join('')}\n`
const UNIFORM = /\buniform\s+(?:(?:high|medium|low)p\s+)?\w+\s+([\w\s,]+);/g

/** A command whose program is linked in the background. */
export class PendingCommand<Props> {
  /** Every chunk in it. */
  readonly chunks: readonly ShaderChunk<Props>[]

  private readonly blocks: readonly UniformBlock[]
  private readonly config: DrawConfig
  private program: LinkingProgram | null
  private command?: Command<Props>
  private error: unknown
  private destroy?: () => void

  constructor(
    private readonly adapter: Adapter,
    output: DrawConfig,
    spec: CommandSpec<Props>,
  ) {
    const [vertexChunks, fragmentChunks] = [flatten(spec.vertexChunks ?? []), flatten(spec.fragmentChunks ?? [])]
    const chunks = (this.chunks = [...vertexChunks, ...fragmentChunks])
    const parts = [...chunks, spec]
    this.blocks = [...new Set(parts.flatMap((part) => part.blocks ?? []))]
    const layouts = new Set([...(spec.layouts ?? []), ...this.blocks.map((block) => block.layout)])
    const defines = Object.assign({}, ...parts.map((part) => part.defines)) as Defines
    const head = PREAMBLE + defineLines(defines) + [...layouts].map(declarationOf).join('')
    const join = (...sources: (string | undefined)[]): string => expandHooks([head, ...sources].join('\n'), chunks)
    const vert = join(
      ...vertexChunks.map((chunk) => chunk.source),
      ...fragmentChunks.map((chunk) => chunk.vertexSource),
      spec.vertex,
    )
    const frag = join(...fragmentChunks.map((chunk) => chunk.source), spec.fragment)
    this.program = adapter.link(vert, frag)

    const uniforms: Record<string, unknown> = {}
    for (const [, names] of (vert + frag).matchAll(UNIFORM)) {
      for (const name of names.trim().split(/\s*,\s*/))
        uniforms[name] = adapter.regl.prop<Record<string, unknown>, string>(name)
    }
    Object.assign(uniforms, ...chunks.map((chunk) => chunk.samplers))
    for (const [name, get] of parts.flatMap((part) => Object.entries(part.uniforms ?? {}))) {
      // regl tells from a function's parameter count whether its value can differ between the draws of a batch.
      uniforms[name] = get.length === 0 ? get : (_context: unknown, props: Props): UniformValue => get(props)
    }
    // regl takes a vertex array only together with a table of attribute locations. The shaders state their own.
    const attributes = spec.draw.vao ? { unused: 15 } : {}
    const defaults = { depth: { enable: false }, dither: false }
    this.config = { ...defaults, ...output, ...spec.state, ...spec.draw, uniforms, attributes } as DrawConfig
  }

  /** Whether it has become a command, has failed, or was disposed of. */
  get settled(): boolean {
    return this.program === null
  }

  /** Whether `settle` would not wait. Ask only where the device has `parallelCompile`. */
  get linked(): boolean {
    return this.program?.linked ?? true
  }

  /** Whether every texture that its chunks read still exists, so that it can stand in for a newer program. */
  get usable(): boolean {
    const samplers = this.chunks.flatMap((chunk) => Object.values(chunk.samplers ?? {}))
    return this.command !== undefined && samplers.every((texture) => texture()?.disposed === false)
  }

  /** Waits for the program. What goes wrong is kept for `finish`. */
  settle(): void {
    const { blocks, program } = this
    if (!program) return
    this.program = null
    try {
      const submit = this.adapter.adopt(program, this.config)
      this.destroy = (submit as unknown as { destroy(): void }).destroy
      this.command = (props) => {
        for (let i = 0; i < blocks.length; i++) blocks[i].bind()
        submit(props as object)
      }
    } catch (error) {
      this.error = error
    }
  }

  /** Waits for the program, and returns the command. It throws a `ShaderError` if the GLSL is at fault. */
  finish(): Command<Props> {
    this.settle()
    if (!this.command) throw this.error
    return this.command
  }

  dispose(): void {
    this.program?.dispose()
    this.destroy?.()
    this.program = null
    this.command = this.destroy = undefined
  }
}

function defineLines(defines: Defines): string {
  return Object.entries(defines)
    .filter(([, value]) => value !== false && value !== undefined)
    .map(([name, value]) => `#define ${name} ${value === true ? '' : value}\n`)
    .join('')
}
