import { color, flag, fraction, number, resolveFields, type Schema } from '../base/fields.ts'
import type { Color } from '../base/vectors.ts'
import type { RadianceMaterial } from './radiance-material.ts'
import { surfaceSchema, textureField, type SurfaceFields } from './surface.ts'
import type { Texture } from './texture.ts'

/** glTF's material model. Each texture multiplies its factor, and uses the channels that glTF gives it. */
export interface StandardFields extends SurfaceFields {
  metallic: number
  roughness: number
  /** Roughness in green, metalness in blue. */
  metallicRoughnessTexture: Texture | null
  /** Shows the base colour as it is, whatever the light. */
  unlit: boolean
  /** The index of refraction, which sets how much a non-metal reflects. */
  ior: number
  /** A factor on a non-metal's reflection. */
  specular: number
  specularTexture: Texture | null
  specularColor: Color
  specularColorTexture: Texture | null
  /** The strength of a clear layer on top. */
  clearcoat: number
  clearcoatTexture: Texture | null
  clearcoatRoughness: number
  clearcoatRoughnessTexture: Texture | null
  clearcoatNormalTexture: Texture | null
  clearcoatNormalScale: number
  /** The colour of a cloth's rim. Black is none. */
  sheenColor: Color
  sheenColorTexture: Texture | null
  sheenRoughness: number
  sheenRoughnessTexture: Texture | null
  /**
   * Thin glass: the share of a non-metal's diffuse light that is replaced by what lies behind it, neither bent nor
   * blurred. Reflections stay whole. Above 0, the material is drawn as a blended one.
   */
  transmission: number
  transmissionTexture: Texture | null
}

export interface StandardMaterial extends StandardFields {
  readonly kind: 'standard'
}

export type Material = StandardMaterial | RadianceMaterial

export const standardSchema: Schema<StandardFields> = {
  ...surfaceSchema,
  metallic: fraction(0),
  roughness: fraction(0.5),
  metallicRoughnessTexture: textureField,
  unlit: flag(false),
  ior: number(1.5, { min: 0 }),
  specular: fraction(1),
  specularTexture: textureField,
  specularColor: color([1, 1, 1]),
  specularColorTexture: textureField,
  clearcoat: fraction(0),
  clearcoatTexture: textureField,
  clearcoatRoughness: fraction(0),
  clearcoatRoughnessTexture: textureField,
  clearcoatNormalTexture: textureField,
  clearcoatNormalScale: number(1),
  sheenColor: color([0, 0, 0]),
  sheenColorTexture: textureField,
  sheenRoughness: fraction(0),
  sheenRoughnessTexture: textureField,
  transmission: fraction(0),
  transmissionTexture: textureField,
}

/** A white non-metal of roughness 0.5, unless told otherwise. */
export function standardMaterial(fields: Partial<StandardFields> = {}): StandardMaterial {
  // A spread of another material brings its `kind` along.
  const given: object =
    'kind' in Object(fields) ? Object.fromEntries(Object.entries(fields).filter(([name]) => name !== 'kind')) : fields
  return { kind: 'standard', ...resolveFields('standardMaterial', standardSchema, given) }
}

/** Blended materials that hide nothing, each with the texture that this was found for. */
const solids = new WeakMap<Material, Texture | null>()

/** Notes that the material's texture and its meshes' vertex colours are opaque wherever they show. */
export function markSolid(material: Material): void {
  solids.set(material, material.baseColorTexture)
}

/** How a material is drawn. A solid one that is marked `'blend'` is opaque until something fades it. */
export function alphaModeOf(material: Material): Material['alphaMode'] {
  const { alphaMode, baseColor, baseColorTexture, shader } = material
  const solid = alphaMode === 'blend' && solids.get(material) === baseColorTexture && !shader
  return solid && (baseColor[3] ?? 1) >= 1 && !baseColorTexture?.revision ? 'opaque' : alphaMode
}
