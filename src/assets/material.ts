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
  /** How much rougher the surface is along its tangent than across it, as brushed metal is. */
  anisotropy: number
  /** Radians from the tangent, anticlockwise. */
  anisotropyRotation: number
  /** A direction in red and green, and a factor on the strength in blue. */
  anisotropyTexture: Texture | null
  /** The strength of a thin film's colours, as on a soap bubble. */
  iridescence: number
  iridescenceTexture: Texture | null
  iridescenceIor: number
  /** Nanometres. The texture's green goes from the least to the most; without one the film has the most. */
  iridescenceThicknessMinimum: number
  iridescenceThicknessMaximum: number
  iridescenceThicknessTexture: Texture | null
  /** Its alpha scales the glossiness, which is 1 − `roughness`. */
  glossinessTexture: Texture | null
  /** Baked light, in sRGB on the second uv set. It replaces the diffuse light of the environment. */
  lightmapTexture: Texture | null
  lightmapIntensity: number
  /**
   * Glass: the share of a non-metal's diffuse light that is replaced by what lies behind it, tinted by the base colour
   * and blurred by the roughness. Reflections stay whole.
   */
  transmission: number
  transmissionTexture: Texture | null
  /** How deep the glass is, in the mesh's own units. At 0 it is a thin wall, which neither bends nor absorbs light. */
  thickness: number
  thicknessTexture: Texture | null
  /** What white light becomes after `attenuationDistance` metres inside. */
  attenuationColor: Color
  attenuationDistance: number
  /** How far it parts the colours as it bends them: 20 over the Abbe number. Diamond has 0.36, and flint glass 0.6. */
  dispersion: number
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
  anisotropy: fraction(0),
  anisotropyRotation: number(0),
  anisotropyTexture: textureField,
  iridescence: fraction(0),
  iridescenceTexture: textureField,
  iridescenceIor: number(1.3, { min: 1 }),
  iridescenceThicknessMinimum: number(100, { min: 0 }),
  iridescenceThicknessMaximum: number(400, { min: 0 }),
  iridescenceThicknessTexture: textureField,
  glossinessTexture: textureField,
  lightmapTexture: textureField,
  lightmapIntensity: number(1, { min: 0 }),
  transmission: fraction(0),
  transmissionTexture: textureField,
  thickness: number(0, { min: 0 }),
  thicknessTexture: textureField,
  attenuationColor: color([1, 1, 1]),
  attenuationDistance: number(Infinity, { above: 0, max: Infinity }),
  dispersion: number(0, { min: 0 }),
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
