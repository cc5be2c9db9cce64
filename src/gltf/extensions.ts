import type { Extension, GLTF } from '@gltf-transform/core'
import * as ext from '@gltf-transform/extensions'
import { describe } from '../base/describe.ts'
import { MozLightmap } from './lightmap.ts'

/** The extensions that the reader is given. */
export const EXTENSIONS: (typeof Extension)[] = [
  ext.EXTMeshGPUInstancing,
  ext.EXTTextureAVIF,
  ext.EXTTextureWebP,
  ext.KHRLightsPunctual,
  ext.KHRMaterialsAnisotropy,
  ext.KHRMaterialsClearcoat,
  ext.KHRMaterialsDispersion,
  ext.KHRMaterialsEmissiveStrength,
  ext.KHRMaterialsIOR,
  ext.KHRMaterialsIridescence,
  ext.KHRMaterialsPBRSpecularGlossiness,
  ext.KHRMaterialsSheen,
  ext.KHRMaterialsSpecular,
  ext.KHRMaterialsTransmission,
  ext.KHRMaterialsUnlit,
  ext.KHRMaterialsVolume,
  ext.KHRMeshQuantization,
  ext.KHRTextureBasisu,
  ext.KHRTextureTransform,
  MozLightmap,
]

/** Those that are read from the JSON itself. XMP is metadata, with nothing to draw. */
const READ_HERE = [
  'EXT_meshopt_compression',
  'KHR_animation_pointer',
  'KHR_draco_mesh_compression',
  'KHR_materials_variants',
  'KHR_node_visibility',
  'KHR_xmp',
  'KHR_xmp_json_ld',
]

const SUPPORTED = [...EXTENSIONS.map(({ EXTENSION_NAME }) => EXTENSION_NAME), ...READ_HERE]

/** Leaves the file listing only supported extensions. One that is not gives a warning or, if required, an error. */
export function settleExtensions(json: GLTF.IGLTF, warn: (problem: string) => void): void {
  renameMeshopt(json)
  const unsupported = (names: string[] = []): string[] =>
    [...new Set(names)].filter((name) => !SUPPORTED.includes(name))
  const required = unsupported(json.extensionsRequired).map(describe)
  if (required.length > 0) {
    const which = required.length > 1 ? 'extensions that are' : 'an extension that is'
    throw new Error(`it requires ${which} not supported: ${required.join(', ')}. Export it without.`)
  }
  for (const name of unsupported(json.extensionsUsed)) {
    warn(`the extension ${describe(name)} is not supported, and is ignored.`)
  }
  const listed = [...(json.extensionsUsed ?? []), ...(json.extensionsRequired ?? [])]
  json.extensionsUsed = SUPPORTED.filter((name) => listed.includes(name))
}

/** The Khronos version of meshopt has the same fields as the earlier one, and the decoder reads both. */
function renameMeshopt(json: GLTF.IGLTF): void {
  const rename = (name: string): string => (name === 'KHR_meshopt_compression' ? 'EXT_meshopt_compression' : name)
  json.extensionsUsed = json.extensionsUsed?.map(rename)
  json.extensionsRequired = json.extensionsRequired?.map(rename)
  for (const { extensions } of [...(json.buffers ?? []), ...(json.bufferViews ?? [])]) {
    if (extensions?.KHR_meshopt_compression) extensions.EXT_meshopt_compression = extensions.KHR_meshopt_compression
  }
}
