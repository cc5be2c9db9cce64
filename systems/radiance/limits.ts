import type { Lobe } from '../../src/assets/brdf/brdf.ts'

/** Samples of the environment that one frame may spend on bakes. `ready` is not held to it. */
export const SAMPLES_PER_FRAME = 400_000

/** Bytes of maps and tables: for one material, and for all. */
export const MATERIAL_BYTES = 2_000_000
export const TOTAL_BYTES = 32_000_000

/** Frames over which a new bake takes over from what was shown. */
export const EASE_FRAMES = 8

/** A view that shifts the sources' weights by less than this in all keeps its map: a fraction of a degree. */
export const LEAST_WEIGHT_SHIFT = 0.04

/** A lobe that is smoother is narrower than the largest map's texels, and reads the environment itself. */
export const SHARP_ROUGHNESS = 0.16

/** The GGX alpha of the narrowest lobe. In a narrower one a light's highlight would fall between pixels. */
export const MIN_LOBE_ALPHA = 0.002

export const ALBEDO_WIDTH = 64
export const PHOTOGRAPH_MAP_SIZE = 384
export const PICTURE_REACH = 0.985

export function isSharp(lobe: Lobe): boolean {
  return lobe.warp === 'mirror' && lobe.roughness < SHARP_ROUGHNESS
}

/** Texels a side, so that one spans about half of the lobe's alpha. */
export function mapSizeOf(lobe: Lobe): number {
  return lobe.warp === 'normal' ? 32 : Math.min(Math.max(16 * Math.ceil(0.5 / lobe.roughness ** 2), 48), 144)
}

/** Samples per texel. Small maps have wide lobes, which take in more of the sky. */
export function samplesOf(lobe: Lobe): number {
  return mapSizeOf(lobe) > 96 ? 64 : mapSizeOf(lobe) > 48 ? 128 : 192
}
