import type { BlendingOptions, CullingOptions, DepthTestOptions, DrawConfig, Regl } from 'regl'
import { declarationOf, type BlockLayout, type UniformBlock } from './block.ts'
import type { GpuTexture } from './texture.ts'

/** `true` defines a bare name and `false` leaves it out. A whole number is a GLSL int: write `float(NAME)` for a float. */
export type Defines = Readonly<Record<string, number | string | boolean | undefined>>

/** Arrays of uniforms and `uint`s are beyond regl: use a block, or an `int`. A matrix is quickest as a `Float32Array`. */
export type UniformValue = number | boolean | ArrayLike<number> | GpuTexture

/** A getter without a parameter is called once per submission; one that takes the props, for each draw in it. */
export type Uniforms<Props = unknown> = Readonly<Record<string, (props: Props) => UniformValue>>

/** GLSL with all that it needs bound. It is how one pass injects functions into another's shader. */
export interface ShaderChunk<Props = unknown> {
  readonly source: string
  readonly defines?: Defines
  readonly blocks?: readonly UniformBlock[]
  readonly uniforms?: Uniforms<Props>
}

/** regl takes a function for any single option, though its types do not say so. */
type Nested<Options> = { readonly [Name in keyof Options]?: Options[Name] | (() => Options[Name]) }

export interface DrawState extends Pick<DrawConfig, 'colorMask' | 'frontFace' | 'polygonOffset'> {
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

const PRECISE = 'float int sampler2D samplerCube sampler2DArray sampler2DShadow usampler2D'.split(' ')
const PREAMBLE = `#version 300 es\n${PRECISE.map((type) => `precision highp ${type};`).join('')}\n`
const UNIFORM = /\buniform\s+(?:(?:high|medium|low)p\s+)?\w+\s+([\w\s,]+);/g

export function compileCommand<Props>(regl: Regl, output: DrawConfig, spec: CommandSpec<Props>): Command<Props> {
  const { vertexChunks = [], fragmentChunks = [] } = spec
  const parts = [...vertexChunks, ...fragmentChunks, spec]
  const blocks = [...new Set(parts.flatMap((part) => part.blocks ?? []))]
  const layouts = new Set([...(spec.layouts ?? []), ...blocks.map((block) => block.layout)])
  const defines = Object.assign({}, ...parts.map((part) => part.defines)) as Defines
  const head = PREAMBLE + defineLines(defines) + [...layouts].map(declarationOf).join('')
  const vert = [head, ...vertexChunks.map((chunk) => chunk.source), spec.vertex].join('\n')
  const frag = [head, ...fragmentChunks.map((chunk) => chunk.source), spec.fragment].join('\n')

  const uniforms: Record<string, unknown> = {}
  for (const [, names] of (vert + frag).matchAll(UNIFORM)) {
    for (const name of names.trim().split(/\s*,\s*/)) uniforms[name] = regl.prop<Record<string, unknown>, string>(name)
  }
  for (const [name, get] of parts.flatMap((part) => Object.entries(part.uniforms ?? {}))) {
    // regl tells from a function's parameter count whether its value can differ between the draws of a batch.
    uniforms[name] = get.length === 0 ? get : (_context: unknown, props: Props): UniformValue => get(props)
  }

  // regl takes a vertex array only together with a table of attribute locations. The shaders state their own.
  const attributes = spec.draw.vao ? { unused: 15 } : {}
  const config = {
    depth: { enable: false },
    dither: false,
    ...output,
    ...spec.state,
    ...spec.draw,
    vert,
    frag,
    uniforms,
    attributes,
  }
  const submit = regl(config as DrawConfig) as (props: unknown) => void
  return (props) => {
    for (let i = 0; i < blocks.length; i++) blocks[i].bind()
    submit(props)
  }
}

function defineLines(defines: Defines): string {
  return Object.entries(defines)
    .filter(([, value]) => value !== false && value !== undefined)
    .map(([name, value]) => `#define ${name} ${value === true ? '' : value}\n`)
    .join('')
}
