import { vec3 } from 'gl-matrix'

const albedos = new Map()

/** What a white GGX mirror reflects of a white sky in one bounce, by quadrature over its half vectors. */
function singleBounce(roughness, nv) {
  const key = `${roughness} ${nv.toFixed(2)}`
  if (albedos.has(key)) return albedos.get(key)
  const a2 = roughness ** 4
  let sum = 0
  for (let i = 0.5; i < 64; i++) {
    const nh = Math.sqrt((1 - i / 64) / (1 + ((a2 - 1) * i) / 64))
    for (let j = 0.5; j < 16; j++) {
      const vh = Math.sqrt((1 - nv * nv) * (1 - nh * nh)) * Math.cos((Math.PI * j) / 16) + nv * nh
      const nl = 2 * vh * nh - nv
      if (nl > 0 && vh > 0)
        sum += (2 * nl * vh) / nh / (nv * Math.sqrt(a2 + (1 - a2) * nl * nl) + nl * Math.sqrt(a2 + (1 - a2) * nv * nv))
    }
  }
  albedos.set(key, sum / 1024)
  return sum / 1024
}

/** The BRDF of the glTF 2.0 specification's appendix B, times n·l, with the geometric series of the later bounces. */
export function gltfReflection({ baseColor, metallic, roughness }, n, l, v) {
  const h = vec3.normalize([], vec3.add([], l, v))
  const [nl, nv, nh, vh] = [vec3.dot(n, l), vec3.dot(n, v), vec3.dot(n, h), vec3.dot(v, h)]
  if (nl <= 0) return [0, 0, 0]
  const a2 = roughness ** 4
  const distribution = a2 / (Math.PI * (nh * nh * (a2 - 1) + 1) ** 2)
  const visibility = 0.5 / (nv * Math.sqrt(a2 + (1 - a2) * nl * nl) + nl * Math.sqrt(a2 + (1 - a2) * nv * nv))
  const fresnel = (f0) => f0 + (1 - f0) * (1 - vh) ** 5
  const specular = distribution * visibility
  return baseColor.slice(0, 3).map((c) => {
    const lobe = specular / (1 - (0.04 + (c - 0.04) * metallic) * (1 - singleBounce(roughness, nv)))
    const dielectric = ((1 - fresnel(0.04)) * c) / Math.PI + fresnel(0.04) * lobe
    return ((1 - metallic) * dielectric + metallic * fresnel(c) * lobe) * nl
  })
}

/** KHR_lights_punctual: the direction to a point or spot light, and the lux that it gives at `point`. */
export function punctualLight({ position, lookAt, intensity, range = Infinity, innerAngle, outerAngle }, point) {
  const distance = vec3.distance(position, point)
  const toLight = vec3.normalize([], vec3.sub([], position, point))
  let lux = (intensity * Math.max(1 - (distance / range) ** 4, 0) ** 2) / distance ** 2
  if (outerAngle) {
    const cosine = vec3.dot(toLight, vec3.normalize([], vec3.sub([], position, lookAt)))
    lux *=
      Math.min(Math.max((cosine - Math.cos(outerAngle)) / (Math.cos(innerAngle) - Math.cos(outerAngle)), 0), 1) ** 2
  }
  return { toLight, lux }
}
