import { choice, color, colorAlpha, flag, fraction, number, reference, text } from '../base/fields.ts'
import type { Field, Schema } from '../base/fields.ts'
import type { Color, ColorAlpha } from '../base/vectors.ts'
import type { MaterialShader } from './material-shader.ts'
import type { Texture } from './texture.ts'

/** What every material has. Any field can be assigned at any time. */
export interface SurfaceFields {
  /** Names the material in messages. */
  name: string
  /** Its alpha counts only when `alphaMode` is not `'opaque'`. */
  baseColor: ColorAlpha
  baseColorTexture: Texture | null
  /** Radiance that the surface gives off. It may exceed 1. */
  emissive: Color
  emissiveTexture: Texture | null
  normalTexture: Texture | null
  normalScale: number
  /** Its red channel darkens indirect light. */
  occlusionTexture: Texture | null
  occlusionStrength: number
  /** `'mask'` cuts out what is below `alphaCutoff`. `'blend'` is sorted, drawn last, and casts no shadow. */
  alphaMode: 'opaque' | 'mask' | 'blend'
  alphaCutoff: number
  doubleSided: boolean
  /** The game's own GLSL, from `materialShader`. */
  shader: MaterialShader | null
}

export const textureField: Field<Texture | null> = reference('a texture from createTexture, or null', 'texture')

export const surfaceSchema: Schema<SurfaceFields> = {
  name: text(''),
  baseColor: colorAlpha([1, 1, 1, 1]),
  baseColorTexture: textureField,
  emissive: color([0, 0, 0]),
  emissiveTexture: textureField,
  normalTexture: textureField,
  normalScale: number(1),
  occlusionTexture: textureField,
  occlusionStrength: fraction(1),
  alphaMode: choice('opaque', 'mask', 'blend'),
  alphaCutoff: number(0.5, { min: 0 }),
  doubleSided: flag(false),
  shader: reference('a shader from materialShader, or null', 'shader'),
}
