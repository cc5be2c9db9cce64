import source from '../../../shaders/layers/clearcoat.glsl'
import { materialLayer } from './layer.ts'

/** KHR_materials_clearcoat. */
export const clearcoat = materialLayer({
  define: 'CLEARCOAT',
  members: { clearcoat: 'float', clearcoatRoughness: 'float', clearcoatNormalScale: 'float' },
  maps: [
    { field: 'clearcoatTexture', define: 'CLEARCOAT_MAP' },
    { field: 'clearcoatNormalTexture', define: 'CLEARCOAT_NORMAL_MAP', tangentSpace: true },
    { field: 'clearcoatRoughnessTexture', define: 'CLEARCOAT_ROUGHNESS_MAP' },
  ],
  chunk: {
    source,
    hooks: { layers: 'readClearcoat', emission: 'coatEmission', direct: 'coatDirect', environment: 'coatEnvironment' },
  },
  read(material, out): boolean {
    out.clearcoat[0] = material.clearcoat
    out.clearcoatRoughness[0] = material.clearcoatRoughness
    out.clearcoatNormalScale[0] = material.clearcoatNormalScale
    return material.clearcoat > 0
  },
})
