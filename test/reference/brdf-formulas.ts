// The BRDFs as their sources state them, in doubles, written apart from the shaders.
import type { Color, Vec3 } from '../../src/base/vectors.ts'

/** Writes f(l, v) · cos to `rgb`. The unit vectors are in a frame whose normal is +z, and both lie above it. */
export type Reflectance = (light: Vec3, view: Vec3, rgb: number[]) => void

export interface ReferenceBrdf {
  reflectance: Reflectance
  /** The GGX roughnesses to draw samples from. They change the integral's noise, never its value. */
  roughnesses: number[]
}

const schlick = (headOn: number, cosine: number): number => headOn + (1 - headOn) * (1 - Math.min(cosine, 1)) ** 5

function halfway(l: Vec3, v: Vec3): { nh: number; vh: number } {
  const length = Math.sqrt((l[0] + v[0]) ** 2 + (l[1] + v[1]) ** 2 + (l[2] + v[2]) ** 2)
  return { nh: (l[2] + v[2]) / length, vh: length / 2 }
}

export function ggxDistribution(nh: number, alpha: number): number {
  return alpha ** 2 / (Math.PI * (nh * nh * (alpha ** 2 - 1) + 1) ** 2)
}

function specular(nl: number, nv: number, nh: number, roughness: number): number {
  const alpha = roughness ** 2
  const lambda = (cosine: number): number => (Math.sqrt(1 + alpha ** 2 * (1 / cosine ** 2 - 1)) - 1) / 2
  return ggxDistribution(nh, alpha) / (1 + lambda(nl) + lambda(nv)) / (4 * nl * nv)
}

export function lambert({ baseColor }: { baseColor: Color }): ReferenceBrdf {
  const reflectance: Reflectance = (l, _v, rgb) => {
    for (let c = 0; c < 3; c++) rgb[c] = (baseColor[c] / Math.PI) * l[2]
  }
  return { reflectance, roughnesses: [] }
}

export function phong(options: { baseColor: Color; specularColor: Color; shininess: number }): ReferenceBrdf {
  const { baseColor, specularColor, shininess } = options
  const reflectance: Reflectance = (l, v, rgb) => {
    const lobe = ((shininess + 2) / 2) * Math.max(l[2] * v[2] - l[0] * v[0] - l[1] * v[1], 0) ** shininess
    for (let c = 0; c < 3; c++) rgb[c] = ((baseColor[c] + specularColor[c] * lobe) / Math.PI) * l[2]
  }
  return { reflectance, roughnesses: [shininess ** -0.25] }
}

/** glTF 2.0, appendix B: a mix of a Fresnel-weighted dielectric and a conductor. */
export function ggx(options: { baseColor: Color; metallic: number; roughness: number }): ReferenceBrdf {
  const { baseColor, metallic, roughness } = options
  const reflectance: Reflectance = (l, v, rgb) => {
    const { nh, vh } = halfway(l, v)
    const lobe = specular(l[2], v[2], nh, roughness)
    const fresnel = schlick(0.04, vh)
    const edge = schlick(0, vh)
    for (let c = 0; c < 3; c++) {
      const dielectric = ((1 - fresnel) * baseColor[c]) / Math.PI + fresnel * lobe
      const metal = (baseColor[c] + (1 - baseColor[c]) * edge) * lobe
      rgb[c] = ((1 - metallic) * dielectric + metallic * metal) * l[2]
    }
  }
  return { reflectance, roughnesses: [roughness] }
}

export function carPaint(options: {
  baseColor: Color
  flakeColor: Color
  flakes: number
  roughness: number
  coatRoughness: number
}): ReferenceBrdf {
  const { baseColor, flakeColor, flakes, roughness, coatRoughness } = options
  const reflectance: Reflectance = (l, v, rgb) => {
    const { nh, vh } = halfway(l, v)
    const coat = schlick(0.04, vh) * specular(l[2], v[2], nh, coatRoughness)
    const passed = (1 - schlick(0.04, l[2])) * (1 - schlick(0.04, v[2]))
    const flake = flakes * specular(l[2], v[2], nh, roughness)
    for (let c = 0; c < 3; c++) {
      rgb[c] = (coat + passed * (flakeColor[c] * flake + ((1 - flakes) * baseColor[c]) / Math.PI)) * l[2]
    }
  }
  return { reflectance, roughnesses: [roughness, coatRoughness] }
}

export function velvet(options: { baseColor: Color; sheenColor: Color; roughness: number }): ReferenceBrdf {
  const { baseColor, sheenColor, roughness } = options
  const reflectance: Reflectance = (l, v, rgb) => {
    const inverse = 1 / roughness ** 2
    const fibres = ((2 + inverse) * Math.max(1 - halfway(l, v).nh ** 2, 0) ** (inverse / 2)) / (2 * Math.PI)
    const sheen = fibres / (4 * (l[2] + v[2] - l[2] * v[2]))
    for (let c = 0; c < 3; c++) rgb[c] = (baseColor[c] / Math.PI + sheenColor[c] * sheen) * l[2]
  }
  return { reflectance, roughnesses: [] }
}
