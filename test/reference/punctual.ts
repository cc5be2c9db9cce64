import { vec3 } from 'gl-matrix'

/** The BRDF of the glTF 2.0 specification's appendix B, times n·l, term by term as it is written there. */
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
    const dielectric = ((1 - fresnel(0.04)) * c) / Math.PI + fresnel(0.04) * specular
    return ((1 - metallic) * dielectric + metallic * fresnel(c) * specular) * nl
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
