import { choice, color, colorAlpha, flag, fraction, number, reference, text } from '../base/fields.ts'
import type { Field, Schema } from '../base/fields.ts'
import { flagOrAuto } from '../base/flag-or-auto.ts'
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
  /** `'mask'` cuts out what is below `alphaCutoff`. `'blend'` is sorted and drawn last. `'add'` is too, but only adds light. */
  alphaMode: 'opaque' | 'mask' | 'blend' | 'add'
  alphaCutoff: number
  doubleSided: boolean
  /** False draws it over whatever is in front of it, as a marker is. */
  depthTest: boolean
  /** Whether it hides what is drawn behind it later. With `'auto'` it does, unless it is blended or has no `depthTest`. */
  depthWrite: boolean | 'auto'
  /** Pulls it towards the camera in the depth test. 1 is enough for a marking that lies in the plane of a road. */
  depthBias: number
  /** A higher order is drawn later, wherever it is. Opaque meshes all come before blended ones. */
  order: number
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
  alphaMode: choice('opaque', 'mask', 'blend', 'add'),
  alphaCutoff: number(0.5, { min: 0 }),
  doubleSided: flag(false),
  depthTest: flag(true),
  depthWrite: flagOrAuto,
  depthBias: number(0),
  order: number(0, { min: -32768, max: 32767, whole: true }),
  shader: reference('a shader from materialShader, or null', 'shader'),
}
