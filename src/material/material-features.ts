import type { StandardFields } from '../assets/material.ts'
import { blockLayout } from '../gpu/block.ts'
import type { Defines } from '../gpu/command.ts'

type MapField = Extract<keyof StandardFields, `${string}Texture`>

/** A material's textures, the most needed first. Each is a sampler of the same name, and bit `index` of its features. */
export const MAPS: readonly { field: MapField; define: string; srgb: boolean }[] = [
  { field: 'baseColorTexture', define: 'BASE_COLOR_MAP', srgb: true },
  { field: 'normalTexture', define: 'NORMAL_MAP', srgb: false },
  { field: 'metallicRoughnessTexture', define: 'METALLIC_ROUGHNESS_MAP', srgb: false },
  { field: 'emissiveTexture', define: 'EMISSIVE_MAP', srgb: true },
  { field: 'occlusionTexture', define: 'OCCLUSION_MAP', srgb: false },
  { field: 'transmissionTexture', define: 'TRANSMISSION_MAP', srgb: false },
  { field: 'clearcoatTexture', define: 'CLEARCOAT_MAP', srgb: false },
  { field: 'sheenColorTexture', define: 'SHEEN_COLOR_MAP', srgb: true },
  { field: 'clearcoatNormalTexture', define: 'CLEARCOAT_NORMAL_MAP', srgb: false },
  { field: 'clearcoatRoughnessTexture', define: 'CLEARCOAT_ROUGHNESS_MAP', srgb: false },
  { field: 'specularColorTexture', define: 'SPECULAR_COLOR_MAP', srgb: true },
  { field: 'specularTexture', define: 'SPECULAR_MAP', srgb: false },
  { field: 'sheenRoughnessTexture', define: 'SHEEN_ROUGHNESS_MAP', srgb: false },
]

export const ANY_MAP = (1 << MAPS.length) - 1
export const BASE_COLOR_MAP = 1
export const NORMAL_MAPS = (1 << 1) | (1 << 8)

/** What else selects a material's shader. Each is a define of the same name. */
export const MATERIAL = {
  UV_TRANSFORM: 1 << 16,
  ALPHA_MASK: 1 << 17,
  ALPHA_BLEND: 1 << 18,
  UNLIT: 1 << 19,
  CLEARCOAT: 1 << 20,
  SHEEN: 1 << 21,
  TRANSMISSION: 1 << 22,
  RADIANCE_MATERIAL: 1 << 23,
  DISPLACED: 1 << 24,
  CUSTOM_SURFACE: 1 << 25,
  OWN_REFLECTANCE: 1 << 26,
} as const

/** What a geometry brings to a shader. Each is a define of the same name. */
export const GEOMETRY = {
  READS_NORMAL: 1 << 0,
  HAS_NORMAL: 1 << 1,
  HAS_TANGENT: 1 << 2,
  HAS_UV: 1 << 3,
  HAS_UV1: 1 << 4,
  HAS_COLOR: 1 << 5,
  HAS_SKIN: 1 << 6,
  HAS_MORPHS: 1 << 7,
  DEFORMED: 1 << 8,
  POINTS_OR_LINES: 1 << 9,
  POINTS: 1 << 10,
} as const

export const materialLayout = blockLayout('material', {
  baseColor: 'vec4',
  emissive: 'vec3',
  alphaCutoff: 'float',
  f0: 'vec3',
  specular: 'float',
  sheenColor: 'vec3',
  sheenRoughness: 'float',
  metallic: 'float',
  roughness: 'float',
  normalScale: 'float',
  occlusionStrength: 'float',
  clearcoat: 'float',
  clearcoatRoughness: 'float',
  clearcoatNormalScale: 'float',
  transmission: 'float',
  /** Per map, the two rows of its uv transform. The first row's w is its uv set. */
  uvTransforms: ['vec4', 2 * MAPS.length],
})

export function definesOf(material: number, geometry: number): Defines {
  const flags = (table: Record<string, number>, bits: number): [string, boolean][] =>
    Object.entries(table).map(([name, bit]) => [name, (bits & bit) !== 0])
  const maps = MAPS.map(({ define }, i) => [define, material & (1 << i) ? i : undefined])
  return Object.fromEntries([...flags(MATERIAL, material), ...flags(GEOMETRY, geometry), ...maps]) as Defines
}

/** The features of a geometry that a shader uses, for a material's features. `shaded` is false where only the shape counts. */
export function geometryFeaturesUsed(geometry: number, material: number, shaded: boolean): number {
  const custom = (material & (MATERIAL.DISPLACED | MATERIAL.CUSTOM_SURFACE)) !== 0
  let unused = 0
  if (!custom && !(material & ANY_MAP)) unused |= GEOMETRY.HAS_UV
  if (!custom && !(material & MATERIAL.UV_TRANSFORM)) unused |= GEOMETRY.HAS_UV1
  if (!(material & NORMAL_MAPS)) unused |= GEOMETRY.HAS_TANGENT
  if (!shaded && !custom) unused |= GEOMETRY.READS_NORMAL | GEOMETRY.HAS_NORMAL
  if (!shaded && !custom && !(material & MATERIAL.ALPHA_MASK)) unused |= GEOMETRY.HAS_COLOR
  return geometry & ~unused
}

/** The features of a material that decide where its meshes are, leaving out how they look. */
export function shapeFeatures(material: number): number {
  const { ALPHA_MASK, CUSTOM_SURFACE, DISPLACED, UV_TRANSFORM } = MATERIAL
  return (
    material &
    (material & ALPHA_MASK ? ALPHA_MASK | CUSTOM_SURFACE | DISPLACED | UV_TRANSFORM | BASE_COLOR_MAP : DISPLACED)
  )
}
