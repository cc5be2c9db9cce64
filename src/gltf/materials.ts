import { TextureInfo, type Material, type Texture as Image } from '@gltf-transform/core'
import type * as ext from '@gltf-transform/extensions'
import { standardMaterial, type StandardFields, type StandardMaterial } from '../assets/material.ts'
import { createTexture, type Texture, type TextureOptions, type TextureSource } from '../assets/texture.ts'
import { describe } from '../base/describe.ts'
import type { Color } from '../base/vectors.ts'
import { lightmapOf } from './lightmap.ts'

type TextureReader = (image: Image | null, info: TextureInfo | null) => Texture | null

const WRAPS: Record<number, TextureOptions['wrapU']> = { 33071: 'clamp', 33648: 'mirror' }

/** What glTF gives a primitive that names no material. */
export function defaultMaterial(): StandardMaterial {
  return standardMaterial({ metallic: 1, roughness: 1 })
}

/** glTF has fewer modes than a material does. */
function readAlphaMode(material: Material): StandardFields['alphaMode'] {
  const mode = String(material.getAlphaMode()).toLowerCase()
  if (mode === 'opaque' || mode === 'mask' || mode === 'blend') return mode
  throw new Error(`alphaMode must be one of OPAQUE, MASK and BLEND (got ${describe(material.getAlphaMode())}).`)
}

export function readMaterial(
  material: Material,
  images: ReadonlyMap<Image, TextureSource | null>,
  warn: (problem: string) => void,
): StandardMaterial {
  const texture: TextureReader = (image, info) => {
    const source = image && images.get(image)
    return source && info ? createTexture(source, samplingOf(info, warn)) : null
  }
  const strength = material.getExtension<ext.EmissiveStrength>('KHR_materials_emissive_strength')
  const unlit = material.getExtension('KHR_materials_unlit') !== null
  return standardMaterial({
    name: String(material.getName()),
    baseColor: material.getBaseColorFactor(),
    baseColorTexture: texture(material.getBaseColorTexture(), material.getBaseColorTextureInfo()),
    alphaMode: readAlphaMode(material),
    alphaCutoff: material.getAlphaCutoff(),
    doubleSided: material.getDoubleSided(),
    unlit,
    metallic: fraction(material.getMetallicFactor()),
    roughness: fraction(material.getRoughnessFactor()),
    metallicRoughnessTexture: texture(
      material.getMetallicRoughnessTexture(),
      material.getMetallicRoughnessTextureInfo(),
    ),
    emissive: scaled(material.getEmissiveFactor(), strength?.getEmissiveStrength() ?? 1),
    emissiveTexture: texture(material.getEmissiveTexture(), material.getEmissiveTextureInfo()),
    normalTexture: texture(material.getNormalTexture(), material.getNormalTextureInfo()),
    normalScale: material.getNormalScale(),
    occlusionTexture: texture(material.getOcclusionTexture(), material.getOcclusionTextureInfo()),
    occlusionStrength: fraction(material.getOcclusionStrength()),
    ior: material.getExtension<ext.IOR>('KHR_materials_ior')?.getIOR(),
    ...layersOf(material, texture),
    ...glassOf(material, texture),
    ...specularGlossinessOf(material, texture),
    // On an unlit material these are fallbacks for viewers that cannot draw it, and they would show.
    ...(unlit && { emissive: [0, 0, 0], emissiveTexture: null, transmission: 0 }),
  })
}

/** A non-metal with an index of 0 reflects its whole specular colour, which is how glTF restates the older model. */
function specularGlossinessOf(material: Material, texture: TextureReader): Partial<StandardFields> | null {
  const old = material.getExtension<ext.PBRSpecularGlossiness>('KHR_materials_pbrSpecularGlossiness')
  const finish = (): Texture | null =>
    old && texture(old.getSpecularGlossinessTexture(), old.getSpecularGlossinessTextureInfo())
  return (
    old && {
      baseColor: old.getDiffuseFactor(),
      baseColorTexture: texture(old.getDiffuseTexture(), old.getDiffuseTextureInfo()),
      metallic: 0,
      roughness: 1 - fraction(old.getGlossinessFactor()),
      metallicRoughnessTexture: null,
      ior: 0,
      specularColor: old.getSpecularFactor(),
      specularColorTexture: finish(),
      glossinessTexture: finish(),
    }
  )
}

function layersOf(material: Material, texture: TextureReader): Partial<StandardFields> {
  const specular = material.getExtension<ext.Specular>('KHR_materials_specular')
  const coat = material.getExtension<ext.Clearcoat>('KHR_materials_clearcoat')
  const sheen = material.getExtension<ext.Sheen>('KHR_materials_sheen')
  const grain = material.getExtension<ext.Anisotropy>('KHR_materials_anisotropy')
  const film = material.getExtension<ext.Iridescence>('KHR_materials_iridescence')
  const baked = lightmapOf(material)
  return {
    ...(specular && {
      specular: fraction(specular.getSpecularFactor()),
      specularTexture: texture(specular.getSpecularTexture(), specular.getSpecularTextureInfo()),
      specularColor: specular.getSpecularColorFactor(),
      specularColorTexture: texture(specular.getSpecularColorTexture(), specular.getSpecularColorTextureInfo()),
    }),
    ...(coat && {
      clearcoat: fraction(coat.getClearcoatFactor()),
      clearcoatTexture: texture(coat.getClearcoatTexture(), coat.getClearcoatTextureInfo()),
      clearcoatRoughness: fraction(coat.getClearcoatRoughnessFactor()),
      clearcoatRoughnessTexture: texture(coat.getClearcoatRoughnessTexture(), coat.getClearcoatRoughnessTextureInfo()),
      clearcoatNormalTexture: texture(coat.getClearcoatNormalTexture(), coat.getClearcoatNormalTextureInfo()),
      clearcoatNormalScale: coat.getClearcoatNormalScale(),
    }),
    ...(sheen && {
      sheenColor: sheen.getSheenColorFactor(),
      sheenColorTexture: texture(sheen.getSheenColorTexture(), sheen.getSheenColorTextureInfo()),
      sheenRoughness: fraction(sheen.getSheenRoughnessFactor()),
      sheenRoughnessTexture: texture(sheen.getSheenRoughnessTexture(), sheen.getSheenRoughnessTextureInfo()),
    }),
    ...(grain && {
      anisotropy: fraction(grain.getAnisotropyStrength()),
      anisotropyRotation: grain.getAnisotropyRotation(),
      anisotropyTexture: texture(grain.getAnisotropyTexture(), grain.getAnisotropyTextureInfo()),
    }),
    ...(film && {
      iridescence: fraction(film.getIridescenceFactor()),
      iridescenceTexture: texture(film.getIridescenceTexture(), film.getIridescenceTextureInfo()),
      iridescenceIor: Math.max(film.getIridescenceIOR(), 1),
      iridescenceThicknessMinimum: film.getIridescenceThicknessMinimum(),
      iridescenceThicknessMaximum: film.getIridescenceThicknessMaximum(),
      iridescenceThicknessTexture: texture(
        film.getIridescenceThicknessTexture(),
        film.getIridescenceThicknessTextureInfo(),
      ),
    }),
    ...(baked && { lightmapTexture: texture(baked.image, baked.info), lightmapIntensity: baked.intensity }),
  }
}

function glassOf(material: Material, texture: TextureReader): Partial<StandardFields> {
  const glass = material.getExtension<ext.Transmission>('KHR_materials_transmission')
  const volume = material.getExtension<ext.Volume>('KHR_materials_volume')
  return {
    dispersion: material.getExtension<ext.Dispersion>('KHR_materials_dispersion')?.getDispersion(),
    ...(volume && {
      thickness: volume.getThicknessFactor(),
      thicknessTexture: texture(volume.getThicknessTexture(), volume.getThicknessTextureInfo()),
      attenuationColor: volume.getAttenuationColor(),
      // Some exporters write 0 for "absorbs nothing".
      attenuationDistance: volume.getAttenuationDistance() || Infinity,
    }),
    ...(glass && {
      transmission: fraction(glass.getTransmissionFactor()),
      transmissionTexture: texture(glass.getTransmissionTexture(), glass.getTransmissionTextureInfo()),
    }),
  }
}

const { MinFilter } = TextureInfo
const MIN_FILTERS: Record<number, Partial<TextureOptions> | undefined> = {
  [MinFilter.NEAREST]: { minFilter: 'nearest', mipmaps: false },
  [MinFilter.LINEAR]: { minFilter: 'linear', mipmaps: false },
  [MinFilter.NEAREST_MIPMAP_NEAREST]: { minFilter: 'nearest', mipFilter: 'nearest' },
  [MinFilter.LINEAR_MIPMAP_NEAREST]: { minFilter: 'linear', mipFilter: 'nearest' },
  [MinFilter.NEAREST_MIPMAP_LINEAR]: { minFilter: 'nearest' },
  [MinFilter.LINEAR_MIPMAP_LINEAR]: { minFilter: 'linear' },
}

function samplingOf(info: TextureInfo, warn: (problem: string) => void): Partial<TextureOptions> {
  const transform = info.getExtension<ext.Transform>('KHR_texture_transform')
  const uvSet = transform?.getTexCoord() ?? info.getTexCoord()
  if (uvSet > 1) warn(`a texture uses TEXCOORD_${uvSet}. Only two uv sets are supported, so it gets the first.`)
  return {
    wrapU: WRAPS[info.getWrapS()],
    wrapV: WRAPS[info.getWrapT()],
    filter: info.getMagFilter() === TextureInfo.MagFilter.NEAREST ? 'nearest' : 'linear',
    ...MIN_FILTERS[info.getMinFilter() ?? 0],
    uvSet: uvSet === 1 ? 1 : 0,
    offset: transform?.getOffset(),
    rotation: transform?.getRotation(),
    scale: transform?.getScale(),
  }
}

/** Exporters overshoot 1 by rounding, and other viewers let them. */
function fraction(value: number): number {
  return Math.min(Math.max(value, 0), 1)
}

function scaled([r, g, b]: Color, factor: number): Color {
  return [r * factor, g * factor, b * factor]
}
