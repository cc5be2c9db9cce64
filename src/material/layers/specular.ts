import source from '../../../shaders/layers/specular.glsl'
import { materialLayer } from './layer.ts'

/** KHR_materials_specular and KHR_materials_ior: a non-metal that reflects more or less than the usual 4%. */
export const specular = materialLayer({
  define: 'OWN_REFLECTANCE',
  members: { f0: 'vec3', specular: 'float' },
  maps: [
    { field: 'specularColorTexture', define: 'SPECULAR_COLOR_MAP', srgb: true },
    { field: 'specularTexture', define: 'SPECULAR_MAP' },
  ],
  chunk: { source, hooks: { layers: 'readSpecular' } },
  read(material, out): boolean {
    const { ior, specularColor } = material
    let own = ior !== 1.5 || material.specular !== 1 || !!material.specularTexture || !!material.specularColorTexture
    for (let i = 0; i < 3; i++) {
      out.f0[i] = ((ior - 1) / (ior + 1)) ** 2 * specularColor[i]
      own ||= specularColor[i] !== 1
    }
    out.specular[0] = material.specular
    return own
  },
})
