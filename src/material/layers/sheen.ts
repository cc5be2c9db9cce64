import source from '../../../shaders/layers/sheen.glsl'
import { materialLayer } from './layer.ts'

/** KHR_materials_sheen. */
export const sheen = materialLayer({
  define: 'SHEEN',
  members: { sheenColor: 'vec3', sheenRoughness: 'float' },
  maps: [
    { field: 'sheenColorTexture', define: 'SHEEN_COLOR_MAP', srgb: true },
    { field: 'sheenRoughnessTexture', define: 'SHEEN_ROUGHNESS_MAP' },
  ],
  chunk: { source, hooks: { layers: 'readSheen', direct: 'sheenDirect', environment: 'sheenEnvironment' } },
  read(material, out): boolean {
    for (let i = 0; i < 3; i++) out.sheenColor[i] = material.sheenColor[i]
    out.sheenRoughness[0] = material.sheenRoughness
    return out.sheenColor[0] + out.sheenColor[1] + out.sheenColor[2] > 0
  },
})
