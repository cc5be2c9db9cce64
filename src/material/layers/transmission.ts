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
