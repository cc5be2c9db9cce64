import { blockLayout } from '../gpu/block.ts'
import type { Defines } from '../gpu/chunk.ts'
import { LAYERS } from './layers/index.ts'
import type { MaterialMap } from './layers/layer.ts'

/** What selects a material's shader, besides its layers and maps. Each is a define of the same name. */
export const MATERIAL = {
  UV_TRANSFORM: 1 << 0,
  ALPHA_MASK: 1 << 1,
  ALPHA_BLEND: 1 << 2,
  RADIANCE_MATERIAL: 1 << 3,
  DISPLACED: 1 << 4,
  CUSTOM_SURFACE: 1 << 5,
  ADDITIVE: 1 << 6,
  /** The base colour's texture is premultiplied; its smaller levels hold a cut-out's cover. See `TextureCache.get`. */
  PREMULTIPLIED_BASE: 1 << 10,
  COVERAGE_MIPS: 1 << 11,
} as const

/** The bit among a material's features for an index of `LAYERS`. */
export function layerBit(index: number): number {
  return 1 << (12 + index)
}

const BASE_MAPS: MaterialMap[] = [
  { field: 'baseColorTexture', define: 'BASE_COLOR_MAP', srgb: true },
  { field: 'normalTexture', define: 'NORMAL_MAP', tangentSpace: true },
  { field: 'metallicRoughnessTexture', define: 'METALLIC_ROUGHNESS_MAP' },
  { field: 'emissiveTexture', define: 'EMISSIVE_MAP', srgb: true },
  { field: 'occlusionTexture', define: 'OCCLUSION_MAP' },
]

/** Every texture, the most needed first. Each is bit `index` of a material's maps, and counts only with its `layer`'s bit. */
export const MAPS: readonly (MaterialMap & { readonly layer: number })[] = [
  ...BASE_MAPS.map((map) => ({ ...map, layer: 0 })),
  ...LAYERS.flatMap(({ maps }, i) => maps.map((map, rank) => ({ ...map, layer: layerBit(i), rank }))).sort(
    (a, b) => a.rank - b.rank,
  ),
]

const BASE_COLOR_MAP = 1
const TANGENT_SPACE_MAPS = MAPS.reduce((bits, map, i) => (map.tangentSpace ? bits | (1 << i) : bits), 0)
const TANGENT_SPACE_LAYERS = LAYERS.reduce((bits, layer, i) => (layer.tangentSpace ? bits | layerBit(i) : bits), 0)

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
  SIDES_IN_TURN: 1 << 11,
} as const

export const materialLayout = blockLayout('material', {
  baseColor: 'vec4',
  emissive: 'vec3',
  alphaCutoff: 'float',
  metallic: 'float',
  roughness: 'float',
  normalScale: 'float',
  occlusionStrength: 'float',
  ...(Object.assign({}, ...LAYERS.map((layer) => layer.members)) as object),
  /** Per map, the two rows of its uv transform. The first row's w is its uv set. */
  uvTransforms: ['vec4', 2 * MAPS.length],
})

export function definesOf(material: number, maps: number, geometry: number): Defines {
  const flags = (table: Record<string, number>, bits: number): [string, boolean][] =>
    Object.entries(table).map(([name, bit]) => [name, (bits & bit) !== 0])
  const layers = LAYERS.map(({ define }, i) => [define, (material & layerBit(i)) !== 0])
  const indices = MAPS.map(({ define }, i) => [define, maps & (1 << i) ? i : undefined])
  return Object.fromEntries([
    ...flags(MATERIAL, material),
    ...flags(GEOMETRY, geometry),
    ...layers,
    ...indices,
  ]) as Defines
}

/** The features of a geometry that a shader uses, for a material's features. `shaded` is false where only the shape counts. */
export function geometryFeaturesUsed(geometry: number, material: number, maps: number, shaded: boolean): number {
  const custom = (material & (MATERIAL.DISPLACED | MATERIAL.CUSTOM_SURFACE)) !== 0
  const tangents = maps & TANGENT_SPACE_MAPS || material & TANGENT_SPACE_LAYERS
  let unused = 0
  if (!custom && maps === 0 && !tangents) unused |= GEOMETRY.HAS_UV
  if (!custom && !(material & MATERIAL.UV_TRANSFORM)) unused |= GEOMETRY.HAS_UV1
  if (!tangents) unused |= GEOMETRY.HAS_TANGENT
  if (!shaded && !custom) unused |= GEOMETRY.READS_NORMAL | GEOMETRY.HAS_NORMAL
  if (!shaded && !custom && !(material & MATERIAL.ALPHA_MASK)) unused |= GEOMETRY.HAS_COLOR
  return geometry & ~unused
}

/** The features of a material that decide where its meshes are, leaving out how they look. */
export function shapeFeatures(material: number): number {
  const { ALPHA_MASK, CUSTOM_SURFACE, DISPLACED, UV_TRANSFORM, COVERAGE_MIPS } = MATERIAL
  return (
    material &
    (material & ALPHA_MASK ? ALPHA_MASK | CUSTOM_SURFACE | DISPLACED | UV_TRANSFORM | COVERAGE_MIPS : DISPLACED)
  )
}

/** The same for its maps. */
export function shapeMaps(material: number, maps: number): number {
  return material & MATERIAL.ALPHA_MASK ? maps & BASE_COLOR_MAP : 0
}
