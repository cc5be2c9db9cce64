import { Variants } from '../base/variants.ts'
import type { UniformBlock } from './block.ts'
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
  /** What a chunk of the fragment stage adds to the vertex stage, such as a varying. */
  readonly vertexSource?: string
  /** Placed before it, each once however many chunks name it. */
  readonly chunks?: readonly ShaderChunk<Props>[]
  /** By hook, the function of this chunk to call there. A shader offers a hook with a line `#hook name(arguments)`. */
  readonly hooks?: Readonly<Record<string, string>>
  readonly defines?: Defines
  readonly blocks?: readonly UniformBlock[]
  readonly uniforms?: Uniforms<Props>
  /** The textures that it reads in the fragment stage. They count against the device's texture units. */
  readonly samplers?: Readonly<Record<string, () => GpuTexture | null | undefined>>
}

const HOOK = /^[ \t]*#hook (\w+)(\(.*\))[ \t]*$/gm

/** The chunks with all those that they name, in the order of their text. */
export function flatten<Props>(chunks: readonly ShaderChunk<Props>[]): ShaderChunk<Props>[] {
  return [...new Set(chunks.flatMap((chunk) => [...flatten(chunk.chunks ?? []), chunk]))]
}

/** Replaces each `#hook` line by the calls that the chunks ask for there. */
export function expandHooks(source: string, chunks: readonly Pick<ShaderChunk, 'hooks'>[]): string {
  return source.replace(HOOK, (_line, name: string, args: string) =>
    chunks.map(({ hooks }) => (hooks?.[name] ? `${hooks[name]}${args};` : '')).join(''),
  )
}

/** Gathers chunks into one. The same chunks in the same order give the same object, so it can be a program's key. */
export class ChunkList {
  private readonly root = new Variants<ShaderChunk>()
  private node = this.root

  /** All that was injected since `clear`. */
  get chunk(): ShaderChunk {
    return (this.node.value ??= { source: '' })
  }

  clear(): void {
    this.node = this.root
  }

  inject(chunk: ShaderChunk): void {
    const before = this.chunk
    this.node = this.node.at(chunk)
    this.node.value ??= { source: '', chunks: [before, chunk] }
  }
}
