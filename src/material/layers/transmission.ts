// The layers of glass. Their GLSL belongs to the glass pass, which is fetched when a scene first has any.

import type { Material } from '../../assets/material.ts'
import { materialLayer } from './layer.ts'

const IN_GLASS_PASS = { source: '' }

/** KHR_materials_transmission. */
export const transmission = materialLayer({
  define: 'TRANSMISSION',
  members: { transmission: 'float', bend: 'float' },
  maps: [{ field: 'transmissionTexture', define: 'TRANSMISSION_MAP' }],
  chunk: IN_GLASS_PASS,
  blended: true,
  refracts: true,
  read(material, out): boolean {
    out.transmission[0] = material.transmission
    out.bend[0] = bendOf(material.ior)
    return material.transmission > 0
  },
})

/** Glass that is not perfectly smooth. Only its shader holds the blur. */
export const frosted = materialLayer({
  define: 'FROSTED',
  members: {},
  maps: [],
  chunk: IN_GLASS_PASS,
  read: (material) => material.transmission > 0 && material.roughness > 0,
})

/** KHR_materials_volume. */
export const volume = materialLayer({
  define: 'VOLUME',
  /** `absorption` is how many times each colour is halved in a metre. */
  members: { absorption: 'vec3', thickness: 'float', ior: 'float' },
  maps: [{ field: 'thicknessTexture', define: 'THICKNESS_MAP' }],
  chunk: IN_GLASS_PASS,
  read(material, out): boolean {
    if (!(material.transmission > 0)) return false
    out.thickness[0] = material.thickness
    out.ior[0] = Math.max(material.ior, 1)
    for (let c = 0; c < 3; c++) {
      out.absorption[c] =
        -Math.log2(Math.max(material.attenuationColor[c], 1e-9)) / Math.max(material.attenuationDistance, 1e-9)
    }
    return material.thickness > 0
  },
})

/** KHR_materials_dispersion. */
export const dispersion = materialLayer({
  define: 'DISPERSION',
  members: { dispersion: 'float' },
  maps: [],
  chunk: IN_GLASS_PASS,
  read(material, out): boolean {
    out.dispersion[0] = material.dispersion
    return material.dispersion > 0 && material.thickness > 0 && material.transmission > 0
  },
})

/** A game's shader that reads what is behind its surface. */
export const readsBehind = materialLayer({
  define: 'READS_BEHIND',
  members: {},
  maps: [],
  chunk: IN_GLASS_PASS,
  blended: true,
  refracts: true,
  read: (material) => material.shader?.readsBehind === true,
})

/** The angle by which a pane turns light, for each unit of its microfacets' slope. Air turns none. */
export function bendOf(ior: number): number {
  return Math.min(Math.max(2 * (ior - 1), 0), 1.5)
}

/** Writes the share of each colour that glass lets through, for its shadow. Textures are not counted. */
export function lightPassed(material: Material, out: Float32Array | number[]): void {
  for (let c = 0; c < 3; c++) {
    if (material.kind !== 'standard' || material.unlit) out[c] = 0
    // Such a shader passes the light on itself, as water does.
    else if (material.shader?.readsBehind && material.transmission === 0) out[c] = 1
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
