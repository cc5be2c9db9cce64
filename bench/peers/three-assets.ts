import type { Geometry, Material, StandardMaterial, Texture } from 'relievo'
import * as THREE from 'three'

const WRAPS = { repeat: THREE.RepeatWrapping, clamp: THREE.ClampToEdgeWrapping, mirror: THREE.MirroredRepeatWrapping }
/** By the filter within a level, then by that between levels. */
const MIN_FILTERS = {
  linear: {
    none: THREE.LinearFilter,
    nearest: THREE.LinearMipmapNearestFilter,
    linear: THREE.LinearMipmapLinearFilter,
  },
  nearest: {
    none: THREE.NearestFilter,
    nearest: THREE.NearestMipmapNearestFilter,
    linear: THREE.NearestMipmapLinearFilter,
  },
}

export function threeGeometry(geometry: Geometry): THREE.BufferGeometry {
  const made = new THREE.BufferGeometry()
  const { positions, normals, tangents, uvs, uvs1, colors, indices } = geometry
  const lists = { position: positions, normal: normals, tangent: tangents, uv: uvs, uv1: uvs1, color: colors }
  for (const [name, list] of Object.entries(lists)) {
    if (list) made.setAttribute(name, new THREE.BufferAttribute(list, (3 * list.length) / positions.length))
  }
  return made.setIndex(indices && new THREE.BufferAttribute(indices, 1))
}

/** The cheapest three.js material that has every feature of ours, as its GLTFLoader would choose. */
export function threeMaterial(material: Material, geometry: Geometry): THREE.Material {
  if (material.kind !== 'standard') throw new Error('The three.js peer takes standard materials only.')
  const [red, green, blue, alpha = 1] = material.baseColor
  const surface = {
    color: new THREE.Color(red, green, blue),
    map: threeTexture(material.baseColorTexture, true),
    opacity: material.alphaMode === 'opaque' ? 1 : alpha,
    transparent: material.alphaMode === 'blend',
    depthWrite: material.alphaMode !== 'blend',
    alphaTest: material.alphaMode === 'mask' ? material.alphaCutoff : 0,
    side: material.doubleSided ? THREE.DoubleSide : THREE.FrontSide,
    vertexColors: geometry.colors !== null,
  }
  if (material.unlit) return new THREE.MeshBasicMaterial(surface)
  const metallicRoughness = threeTexture(material.metallicRoughnessTexture)
  const standard = {
    ...surface,
    flatShading: !geometry.normals,
    metalness: material.metallic,
    roughness: material.roughness,
    metalnessMap: metallicRoughness,
    roughnessMap: metallicRoughness,
    emissive: new THREE.Color(...material.emissive),
    emissiveMap: threeTexture(material.emissiveTexture, true),
    normalMap: threeTexture(material.normalTexture),
    normalScale: new THREE.Vector2(1, geometry.tangents ? 1 : -1).multiplyScalar(material.normalScale),
    aoMap: threeTexture(material.occlusionTexture),
    aoMapIntensity: material.occlusionStrength,
  }
  return isLayered(material)
    ? new THREE.MeshPhysicalMaterial({ ...standard, ...layers(material) })
    : new THREE.MeshStandardMaterial(standard)
}

function isLayered({ clearcoat, transmission, sheenColor, ior, specular }: StandardMaterial): boolean {
  return clearcoat > 0 || transmission > 0 || Math.max(...sheenColor) > 0 || ior !== 1.5 || specular !== 1
}

function layers(material: StandardMaterial): THREE.MeshPhysicalMaterialParameters {
  return {
    ior: material.ior,
    specularIntensity: material.specular,
    specularColor: new THREE.Color(...material.specularColor),
    clearcoat: material.clearcoat,
    clearcoatMap: threeTexture(material.clearcoatTexture),
    clearcoatRoughness: material.clearcoatRoughness,
    sheen: Math.max(...material.sheenColor) > 0 ? 1 : 0,
    sheenColor: new THREE.Color(...material.sheenColor),
    sheenRoughness: material.sheenRoughness,
    transmission: material.transmission,
    thickness: material.thickness,
    attenuationColor: new THREE.Color(...material.attenuationColor),
    attenuationDistance: material.attenuationDistance,
    dispersion: material.dispersion,
  }
}

const sources = new WeakMap<object, THREE.Texture['source']>()

function threeTexture(texture: Texture | null, srgb = false): THREE.Texture | null {
  if (!texture) return null
  const { source, filter, minFilter = 'auto', mipmaps, mipFilter = 'linear' } = texture
  if ('transcode' in source || 'drawn' in source) throw new Error('The three.js peer takes plain images only.')
  const made: THREE.Texture =
    'data' in source ? new THREE.DataTexture(source.data, source.width, source.height) : new THREE.Texture(source)
  // Textures of one source share their GPU copy.
  made.source = sources.get(source) ?? made.source
  sources.set(source, made.source)
  made.colorSpace = srgb ? THREE.SRGBColorSpace : THREE.NoColorSpace
  made.flipY = false
  made.wrapS = WRAPS[texture.wrapU]
  made.wrapT = WRAPS[texture.wrapV]
  made.magFilter = filter === 'linear' ? THREE.LinearFilter : THREE.NearestFilter
  const shrinking = MIN_FILTERS[minFilter === 'auto' ? filter : minFilter]
  made.minFilter = shrinking[mipmaps ? mipFilter : 'none']
  made.generateMipmaps = mipmaps
  made.channel = texture.uvSet
  made.offset.set(...texture.offset)
  made.repeat.set(...texture.scale)
  made.rotation = texture.rotation
  made.needsUpdate = true
  return made
}
