import type { Material } from '../../assets/material.ts'
import source from '../../../shaders/layers/transmission.glsl'
import { materialLayer } from './layer.ts'

/** KHR_materials_transmission. */
export const transmission = materialLayer({
  define: 'TRANSMISSION',
  members: { transmission: 'float' },
  maps: [{ field: 'transmissionTexture', define: 'TRANSMISSION_MAP' }],
  chunk: { source, hooks: { layers: 'readTransmission', transmit: 'transmit' } },
  blended: true,
  read(material, out): boolean {
    out.transmission[0] = material.transmission
    return material.transmission > 0
  },
})

/** Writes the share of each colour that glass lets through, for its shadow. Textures are not counted. */
export function lightPassed(material: Material, out: Float32Array | number[]): void {
  for (let c = 0; c < 3; c++) {
    if (material.kind !== 'standard' || material.unlit) out[c] = 0
    else {
      const { transmission, baseColor, attenuationColor, thickness, attenuationDistance, ior } = material
      // Where a texture says what is metal, the factor is 1 and tells nothing.
      const clear = transmission * (material.metallicRoughnessTexture ? 1 : 1 - material.metallic)
      const unreflected = (1 - ((ior - 1) / (ior + 1)) ** 2) ** 2
      out[c] = Math.min(
        clear * unreflected * baseColor[c] * attenuationColor[c] ** (thickness / attenuationDistance),
        1,
      )
    }
  }
}
