import { alphaModeOf, type Material } from '../assets/material.ts'
import type { Texture } from '../assets/texture.ts'
import { AS_STORED, PREMULTIPLIED } from './texture-cache.ts'

const SETS_ALPHA = /\.alpha\s*=[^=]/

/** Which copy of its base colour texture a material needs: the `alpha` of `TextureCache.get`. */
export function baseAlphaOf(material: Material, texture: Texture): number {
  const mode = alphaModeOf(material)
  const { alphaCutoff, baseColor } = material
  const surface = material.shader?.surface ?? ''
  // Each of these can show a clear texel, whose colour premultiplying would lose.
  if (mode === 'opaque' || (mode === 'mask' && !(alphaCutoff > 0)) || SETS_ALPHA.test(surface)) return AS_STORED
  if (mode !== 'mask' || !texture.mipmaps || surface.includes('.alpha')) return PREMULTIPLIED
  return Math.min(alphaCutoff / Math.max(baseColor[3] ?? 1, 0), 2) || PREMULTIPLIED
}
