import type { StandardFields } from '../../assets/material.ts'
import type { Members } from '../../gpu/block.ts'
import type { ShaderChunk } from '../../gpu/chunk.ts'

/** One of a material's textures. It is a sampler named as its field, and `define` is its index among the uv transforms. */
export interface MaterialMap {
  readonly field: Extract<keyof StandardFields, `${string}Texture`>
  readonly define: string
  readonly srgb?: boolean
  /** The uv set that it lies on, whatever its texture says. */
  readonly uvSet?: 1
  /** Whether it is a normal map, which uses the geometry's tangents. */
  readonly tangentSpace?: boolean
}

/** An optional part of the standard material, such as sheen. A material without it compiles and samples none of it. */
export interface MaterialLayer<M extends Members = Members> {
  /** Defined in the shaders of the materials that have it. */
  readonly define: string
  /** Its part of the uniform block `material`. */
  readonly members: M
  /** The most needed first. */
  readonly maps: readonly MaterialMap[]
  /** Its GLSL, which comes just after `Surface`; or a function that fetches it when a material first has the layer. */
  readonly chunk: ShaderChunk | (() => Promise<{ default: ShaderChunk }>)
  /** Whether it uses the geometry's uvs and tangents even without a map. */
  readonly tangentSpace?: boolean
  /** Whether a material that has it is drawn among the blended ones. */
  readonly blended?: boolean
  /** Whether the glass pass draws a material that has it, in its turn among the blended ones. */
  readonly refracts?: boolean
  /** Copies the material's factors into the block, and says whether it has the layer. It runs in every frame. */
  read(material: StandardFields, out: { readonly [Name in keyof M]: Float32Array }): boolean
}

export function materialLayer<const M extends Members>(layer: MaterialLayer<M>): MaterialLayer {
  return layer as MaterialLayer
}
